// One WebSocket, and the limits that keep it from costing the others anything.
import { describe, isObject, reasonOf } from "@sd-logic/core/internal";
import { clip } from "@sd-logic/show/text";
import type { RawData, WebSocket } from "ws";

/** With this many bytes unsent, a client loses frames. */
const BEHIND_BYTES = 1 << 20;
/** With this many it is dropped. There is room for the frames that a page starts with. */
const DROP_BYTES = 32 << 20;
const MAX_MESSAGES_A_SECOND = 500;
/** A client is dropped if a ping has had no answer by the next. */
const PING_MS = 15_000;

export const LEVEL = { info: 0, warning: 1, error: 2 } as const;

export type Request = Readonly<Record<string, unknown>>;

export class Client {
  readonly #handlers = new Map<unknown, (request: Request) => void>();
  #second = 0;
  #messages = 0;

  constructor(private readonly socket: WebSocket) {
    let answered = true;
    const pings = setInterval(() => {
      if (!answered) socket.terminate();
      answered = false;
      socket.ping();
    }, PING_MS);
    this.onClose(() => clearInterval(pings));
    // ws closes the connection itself, with the code for what was wrong.
    socket.on("error", () => {});
    socket.on("ping", () => this.#admit());
    socket.on("pong", () => (answered = this.#admit()));
    socket.on("message", (data, isBinary) => this.#admit() && this.#handle(data, isBinary));
  }

  get isBehind(): boolean {
    return this.socket.bufferedAmount > BEHIND_BYTES;
  }

  /** What `handler` throws goes back to the client, as an error. */
  on(op: string, handler: (request: Request) => void): void {
    this.#handlers.set(op, handler);
  }

  onClose(listener: () => void): void {
    this.socket.on("close", listener);
  }

  /** Text goes as it is, and so do bytes. Anything else goes as JSON. */
  send(message: string | object): void {
    if (this.socket.bufferedAmount > DROP_BYTES) this.socket.terminate();
    else this.socket.send(typeof message === "string" || Buffer.isBuffer(message) ? message : JSON.stringify(message));
  }

  tell(level: number, message: string): void {
    this.send({ op: "status", level, message: clip(message, 2000) });
  }

  drop(): void {
    this.socket.terminate();
  }

  #admit(): boolean {
    const second = Math.floor(performance.now() / 1000);
    this.#messages = second === this.#second ? this.#messages + 1 : 1;
    this.#second = second;
    if (this.#messages > MAX_MESSAGES_A_SECOND || this.socket.bufferedAmount > DROP_BYTES) this.drop();
    return this.socket.readyState === this.socket.OPEN;
  }

  #handle(data: RawData, isBinary: boolean): void {
    try {
      if (isBinary) throw new Error("this server takes no binary messages.");
      const request: unknown = JSON.parse(String(data));
      if (!isObject(request)) throw new Error("a message must be a JSON object.");
      const handler = this.#handlers.get(request.op);
      if (!handler) throw new Error(`this server has no operation ${describe(request.op)}.`);
      handler(request);
    } catch (error) {
      this.tell(LEVEL.error, `Refused: ${reasonOf(error).replace(/^Invalid_argument: /, "")}`);
    }
  }
}

/** The list under `key`, if each of its entries passes `test`. */
export function listIn<T>(request: Request, key: string, test: (entry: unknown) => entry is T): T[] {
  const list = request[key];
  if (Array.isArray(list) && list.every(test)) return list;
  throw new Error(`${request.op} has no sound "${key}".`);
}
