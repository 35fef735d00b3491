import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createRequire } from "node:module";
import { isIPv6 } from "node:net";
import { Worker } from "node:worker_threads";
import { demand, demandMachine, demandOptions, engineOf, reasonOf, setParams } from "@sd-logic/core/internal";
import { type Machine, SdError } from "sd-logic";
import type { Setup, ToMachine, ToServer } from "./messages.js";
import { describeModel } from "./tap/describe.js";
import { Tap } from "./tap/tap.js";

/** Where {@link startLive} listens. */
export interface LiveOptions {
  /** Any free port by default. */
  readonly port?: number | undefined;
  /** The address to listen on. The default is `"127.0.0.1"`, which only this computer can reach. */
  readonly host?: string | undefined;
  /** The page's heading. */
  readonly title?: string | undefined;
}

/** A live view that is being served. */
export interface Live {
  /** The page's address, with its token. With `ws:` in place of `http:`, it is the address for Foxglove. */
  readonly url: string;
  /** Tells the clients that the run has ended, and stops serving. It never rejects. */
  close(): Promise<void>;
}

/** How long `close` lets the server say goodbye. */
const CLOSE_MS = 5000;

const LOOPBACK = "127.0.0.1";

function demandSound(options: LiveOptions): Pick<Setup, "port" | "host" | "title"> {
  demandOptions(options, "the options of startLive", "port, host, title");
  const { port = 0, host = LOOPBACK, title = "Live" } = options;
  demand(Number.isInteger(port) && port >= 0 && port <= 65_535, "port", "a whole number from 0 to 65535", port);
  // Node.js takes an empty host to mean every address.
  demand(typeof host === "string" && host.trim() !== "", "host", "a name or an address", host);
  demand(typeof title === "string", "title", "text", title);
  return { port, host, title };
}

function urlOf({ host, token }: Setup, port: number): string {
  const reachable = host === "0.0.0.0" || host === "::" ? LOOPBACK : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}/?token=${token}`;
}

/**
 * Serves a page of a machine's ticks, with a control for each parameter, and the same to Foxglove. It shows
 * every tick from now on, whether `run` or `tick` drives it. A port or a host that cannot be had is `Invalid_argument`.
 */
export async function startLive(machine: Machine, options: LiveOptions = {}): Promise<Live> {
  demandMachine(machine, "the first argument of startLive");
  const engine = engineOf(machine);
  const [description, columns] = describeModel(engine);
  const backlog = new Int32Array(new SharedArrayBuffer(4));
  const setup: Setup = { ...demandSound(options), ...description, backlog, token: randomBytes(16).toString("hex") };
  // The server has a thread of its own, so that nothing a client does takes the machine's time.
  const script = createRequire(import.meta.url).resolve("./live-thread.js");
  const worker = new Worker(script, { workerData: setup, execArgv: [] });
  const exited = new Promise((resolve) => worker.once("exit", resolve));
  const [first] = (await once(worker, "message")) as [Exclude<ToMachine, { op: "set" }>];
  if (first.op === "refused") {
    await worker.terminate();
    throw new SdError(
      `Invalid_argument: the live view cannot listen on ${setup.host}, port ${setup.port}: ${first.reason}.`,
    );
  }

  const post = (message: ToServer): void => worker.postMessage(message);
  const tap = new Tap(machine, columns, backlog, post);
  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    tap.end();
    worker.ref();
    const timer = setTimeout(() => worker.terminate(), CLOSE_MS);
    await exited;
    clearTimeout(timer);
  }
  const live: Live = { url: urlOf(setup, first.port), close: () => (closing ??= close()) };

  worker.on("message", ({ values }: Extract<ToMachine, { op: "set" }>) => {
    if (closing) return;
    setParams(engine, values);
    post({ op: "applied", tick: engine.tick });
  });
  worker.on("error", (error) => {
    process.emitWarning(`The live view has stopped, and the run goes on: ${reasonOf(error)}`);
    live.close();
  });
  worker.unref();
  return live;
}
