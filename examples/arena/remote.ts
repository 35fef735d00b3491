// The two ends of a call to the planner's thread. Each call has a channel of its own, which both hosts have.
import type { Point } from "./geometry.js";
import { findRoute, type Planner, type Request } from "./route.js";

export interface Call {
  readonly request: Request;
  readonly port: MessagePort;
}

type Answer = { readonly route: Point[] } | { readonly error: unknown };

/** A planner that hands its work to another thread by `send`. */
export const remotePlanner =
  (send: (call: Call) => void): Planner =>
  (request, signal) =>
    new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      function settle(answer: Answer): void {
        port1.close();
        if ("route" in answer) resolve(answer.route);
        else reject(answer.error);
      }
      port1.onmessage = ({ data }) => settle(data);
      signal.addEventListener("abort", () => settle({ error: signal.reason }));
      send({ request, port: port2 });
    });

export function answer({ request, port }: Call): void {
  try {
    port.postMessage({ route: findRoute(request) });
  } catch (error) {
    port.postMessage({ error });
  }
}
