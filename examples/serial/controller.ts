// Holds a motor at a speed, through a board that sends `S<speed>` and takes `P<power>`.
import { input, lang, latest, model, output, param, sd, states, typed } from "sd-logic";
import { pid } from "sd-logic/estimators";
import { numberIn, SerialLink } from "./link.js";

export const target = param("target", 100, { range: [0, 200], unit: "rad/s" });
export const staleMs = param("staleMs", 250, { unit: "ms" });
export const speed = sd("speed", Number, { unit: "rad/s" });
export const age = sd("age", Number, { unit: "ms" });
export const power = sd("power", Number, { range: [0, 1] });
export const mode = sd("mode", typed<"waiting" | "driving">());

const isFresh = lang({ name: "fresh", requires: [age, staleMs], logic: ({ age, staleMs }) => age <= staleMs });
const isStale = lang({ name: "stale", requires: [age, staleMs], logic: ({ age, staleMs }) => age > staleMs });

// The controller's integral is local to its state, so it starts from nothing when the board is back.
const hold = pid({
  name: "hold",
  setpoint: target,
  measured: speed,
  output: power,
  kp: 0.004,
  ki: 0.02,
  min: 0,
  max: 1,
});

const supervisor = states({
  name: "supervisor",
  output: mode,
  initial: "waiting",
  otherwise: { power: 0 },
  states: {
    waiting: { exits: [{ when: isFresh, to: "driving" }] },
    driving: { run: hold, exits: [{ when: isStale, to: "waiting" }] },
  },
});

export function controllerOf(path: string) {
  const reading = latest(0);
  const link = new SerialLink(path, (line) => {
    const value = numberIn(line, "S");
    if (value !== undefined) reading.push(value);
  });
  const encoder = input({
    name: "encoder",
    requires: [reading],
    estimates: [speed, age],
    read: ({ latest }) => ({ speed: latest.value, age: latest.ageMs }),
    start: () => link.open(),
    stop: () => link.close(),
  });
  const motor = output({
    name: "motor",
    requires: [power],
    write: ({ power }) => link.send(`P${power.toFixed(3)}`),
    // The line break ends any command that a full buffer cut short.
    failSafe: () => link.send("\nP0"),
  });
  return model([encoder, supervisor, motor], { periodMs: 20 });
}
