// Holds a motor at a speed over a socket, and cuts the power when its readings stop.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { input, lang, latest, model, node, output, sd, V } from "sd-logic";
import { pid } from "sd-logic/estimators";
import { HOST, listen, send } from "./wire.js";

export const speed = sd("speed", Number, { unit: "rad/s" });
/** The age of the speed. As an input it is logged, so a replay stops on the same tick. */
export const age = sd("age", Number, { unit: "ms" });
export const halted = sd("halted", Boolean);
export const power = sd("power", Number);
const wanted = sd("wanted", Number);

const TARGET_SPEED = 100;

/** For a run's `until`. */
export const hasHalted = lang({ requires: [halted], logic: ({ halted }) => halted });

/** The controller of the plant at `port`. It halts once a reading is older than `timeoutMs`. */
export function controllerOf(port: number, timeoutMs: number) {
  const reading = latest(0);
  let socket: Socket;

  const sensor = input({
    name: "sensor",
    requires: [reading],
    estimates: [speed, age],
    read: ({ latest }) => ({ speed: latest.value, age: latest.ageMs }),
    async start() {
      socket = connect(port, HOST);
      await once(socket, "connect");
      // The first reading gets the same time as any other. Without one, the first tick halts.
      await new Promise<void>((resolve) => {
        setTimeout(resolve, timeoutMs).unref();
        listen(socket, (value) => {
          reading.push(value);
          resolve();
        });
        socket.once("close", resolve);
      });
    },
    // Fail-safes run first, so the motor has sent its last word. A frozen plant is not waited for.
    stop: () => socket.destroySoon(),
  });

  const motor = output({
    name: "motor",
    requires: [power],
    write: ({ power }) => send(socket, power),
    failSafe: () => socket?.writable && socket.write("0\n"),
  });

  const regulator = pid({
    name: "regulator",
    setpoint: TARGET_SPEED,
    measured: speed,
    output: wanted,
    kp: 0.01,
    ki: 0.04,
    min: 0,
    max: 1,
  });

  // Halting latches: a plant that comes back must not find the motor starting by itself.
  const watchdog = node({
    name: "watchdog",
    requires: [age, wanted, halted.past(1, V(false))],
    estimates: [halted, power],
    logic: ({ age, wanted, halted }) =>
      halted || age > timeoutMs ? { halted: true, power: 0 } : { halted: false, power: wanted },
  });

  return model([sensor, regulator, watchdog, motor], { periodMs: 20 });
}
