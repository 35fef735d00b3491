// Races: faults that need two events on one tick, with no margin to follow.
import { clock, dynamicModel, invariant, lang, model, node, sd, states, typed, V } from "sd-logic";
import { vary } from "sd-logic/verify";

const [startAt, stopAt] = [sd("startAt", Number), sd("stopAt", Number)];
const [start, stop, motor] = [sd("start", Boolean), sd("stop", Boolean), sd("motor", Boolean)];
const TIMING = { periodMs: 10 };

const operator = [
  vary({ name: "starts", output: startAt, range: [100, 1800] }),
  vary({ name: "stops", output: stopAt, range: [50, 1950] }),
  node({
    name: "buttons",
    requires: [startAt, stopAt, clock],
    estimates: [start, stop],
    logic: ({ startAt, stopAt, clock }) => ({ start: clock.tick >= startAt, stop: clock.tick >= stopAt }),
  }),
] as const;

const stopped = invariant({ name: "stopped", requires: [stop, motor], holds: ({ stop, motor }) => !(stop && motor) });

/** A start is refused after a stop, but not on the very tick of one. */
export const sameTick = model(
  [
    ...operator,
    node({
      name: "relay",
      requires: [
        start,
        stop,
        start.past(1, V(false)).as("started"),
        stop.past(1, V(false)).as("halted"),
        motor.past(1, V(false)),
      ],
      estimates: [motor],
      logic: ({ start, stop, started, halted, motor }) => ({ motor: start && !started ? !halted : motor && !stop }),
    }),
    stopped,
  ],
  TIMING,
);

const phase = sd("phase", typed<"idle" | "arming" | "running" | "halted">());
const stopPressed = lang({
  requires: [stop, stop.past(1, V(false)).as("before")],
  logic: ({ stop, before }) => stop && !before,
});
const halt = { when: stopPressed, to: "halted" } as const;

/** A stop is lost if it comes on the tick on which a timer runs out. */
export const timer = dynamicModel(
  [
    ...operator,
    states({
      name: "drive",
      output: phase,
      initial: "idle",
      states: {
        idle: { exits: [halt, { when: start, to: "arming" }] },
        arming: { exits: [{ afterMs: 730, to: "running" }, halt] },
        running: { exits: [halt] },
        halted: {},
      },
    }),
    node({
      name: "power",
      requires: [phase],
      estimates: [motor],
      logic: ({ phase }) => ({ motor: phase === "running" }),
    }),
    stopped,
  ],
  TIMING,
);
