// The port. It lets in only those who have the token, and only so many.
import { timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { type WebSocket, WebSocketServer } from "ws";

/** The longest message that a client may send, in bytes. */
const MAX_MESSAGE = 64 * 1024;
const MAX_CLIENTS = 16;
const MAX_CONNECTIONS = 128;
/** How long a connection may take to ask for something, or to take its answer. */
const REQUEST_MS = 10_000;
/** How long the clients get to take the last messages. */
const GOODBYE_MS = 1000;

const HEADERS = {
  "Cache-Control": "no-store",
  Connection: "close",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

export interface Service {
  /** The subprotocols, best first. */
  readonly protocols: readonly string[];
  page(): string;
  connected(socket: WebSocket): void;
}

export class Listener {
  readonly #token: Buffer;
  readonly #http: Server;
  readonly #sockets: WebSocketServer;

  constructor(
    token: string,
    private readonly service: Service,
  ) {
    this.#token = Buffer.from(token);
    this.#sockets = new WebSocketServer({
      noServer: true,
      maxPayload: MAX_MESSAGE,
      // One client's burst then takes turns with the frames.
      allowSynchronousEvents: false,
      handleProtocols: (offered) => service.protocols.find((protocol) => offered.has(protocol)) ?? false,
    });
    const timeouts = { headersTimeout: REQUEST_MS, requestTimeout: REQUEST_MS, connectionsCheckingInterval: 2000 };
    this.#http = createServer(timeouts, (request, response) => this.#answer(request, response));
    Object.assign(this.#http, { maxConnections: MAX_CONNECTIONS, maxRequestsPerSocket: 1, timeout: 3 * REQUEST_MS });
    this.#http.on("upgrade", (request, socket, head) => this.#upgrade(request, socket, head));
  }

  /** Resolves to the port that it got. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.#http.listen(port, host), "listening");
    // A connection that cannot be accepted, as when no file can be opened, is only that client's loss.
    this.#http.on("error", () => {});
    return (this.#http.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    this.#http.close();
    const closed = new Promise((resolve) => this.#sockets.close(resolve));
    for (const socket of this.#sockets.clients) socket.close(1000, "The run has ended.");
    await Promise.race([closed, sleep(GOODBYE_MS)]);
  }

  /** The status that refuses a request, if any does. */
  #refusal({ url = "", method }: IncomingMessage): number | undefined {
    const [path, query] = url.split("?");
    const token = Buffer.from(new URLSearchParams(query).get("token") ?? "");
    if (token.length !== this.#token.length || !timingSafeEqual(token, this.#token)) return 403;
    if (path !== "/") return 404;
    return method === "GET" || method === "HEAD" ? undefined : 405;
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const status = this.#refusal(request);
    response.writeHead(status ?? 200, {
      ...HEADERS,
      "Content-Type": `text/${status ? "plain" : "html"}; charset=utf-8`,
    });
    response.end(status ? "Use the whole address that the run printed, with its token.\n" : this.service.page());
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on("error", () => {});
    const status = this.#refusal(request) ?? (this.#sockets.clients.size < MAX_CLIENTS ? undefined : 503);
    if (status)
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    else this.#sockets.handleUpgrade(request, socket, head, (client) => this.service.connected(client));
  }
}
