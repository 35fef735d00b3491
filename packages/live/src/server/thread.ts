// The server's thread. It takes frames from the machine's, and hands them to each kind of client.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { encodeValue } from "@sd-logic/core/internal";
import { type Frame, PAGE_PROTOCOL, type Setup, type ToMachine, type ToServer } from "../messages.js";
import { Client } from "./client.js";
import { documentOf } from "./document.js";
import { FOXGLOVE_PROTOCOLS, Foxglove } from "./foxglove.js";
import { Listener } from "./listener.js";
import { Pages } from "./pages.js";
import { ParameterService } from "./parameters.js";

const setup = workerData as Setup;
const machine = parentPort as MessagePort;
const post = (message: ToMachine): void => machine.postMessage(message);

const parameters = new ParameterService(setup, (values) => post({ op: "set", values }));
const foxglove = new Foxglove(setup);
const pages = new Pages();
let newest: Frame | undefined;
let document: string | undefined;

const listener = new Listener(setup.token, {
  protocols: [PAGE_PROTOCOL, ...FOXGLOVE_PROTOCOLS],
  // The graph is laid out when first asked for, with room for the values that there are by then.
  page: () => (document ??= documentOf(setup, newest)),
  connected(socket) {
    const client = new Client(socket);
    parameters.serve(client);
    (socket.protocol === PAGE_PROTOCOL ? pages : foxglove).serve(client);
  },
});

function take(frame: Frame): void {
  newest = frame;
  parameters.follow(frame);
  const encoded = { ...frame, values: frame.values.map((value) => encodeValue(value, "", frame.tick)) };
  foxglove.add(encoded);
  pages.add(encoded);
}

machine.on("message", async (message: ToServer) => {
  if (message.op === "applied") return parameters.applied(message.tick);
  Atomics.sub(setup.backlog, 0, message.weight);
  if (message.op === "frame") return take(message.frame);
  pages.report(message.progress);
  foxglove.report(message.progress);
  if (!message.progress.ended) return;
  await listener.close();
  // In a worker this ends only the thread.
  process.exit();
});

listener.listen(setup.host, setup.port).then(
  (port) => post({ op: "listening", port }),
  ({ code, message }: NodeJS.ErrnoException) => {
    const reasons: Record<string, string> = {
      EADDRINUSE: "another program has that port",
      EADDRNOTAVAIL: "that is no address of this computer",
      EACCES: "this user may not use that port",
    };
    post({ op: "refused", reason: reasons[code ?? ""] ?? message });
  },
);
