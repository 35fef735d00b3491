import {
  type Behaviour,
  choose,
  elapsed,
  Hold,
  model,
  node,
  type Param,
  parallel,
  param,
  type Sd,
  sd,
  sequence,
  states,
  task,
  typed,
} from "sd-logic";
import { pid } from "sd-logic/estimators";
import { expectAssignable, expectError, expectType } from "tsd";
import { light, on, updateV, updateX, v, x } from "./robot.js";

const mode = sd("mode", typed<"go" | "halt">());
const press = sd("press", Boolean);
const button = node({
  name: "button",
  requires: [elapsed],
  estimates: [press],
  logic: ({ elapsed }) => ({ press: elapsed.ms > 5 }),
});
const halt = node({ name: "halt", requires: [], estimates: [x], logic: () => ({ x: 0 }) });

const steps = [
  { name: "move", run: updateX, until: press },
  { name: "rest", forMs: 500 },
] as const;
const local = sequence({ name: "s", steps });
const shared = sequence({ name: "s", steps, otherwise: { x: Hold(0) } });
expectAssignable<Behaviour<"s">>(local);
expectType<[Sd<"s/step", "move" | "rest" | undefined>, Sd<"s/done", boolean>]>(local.estimates);
expectType<Sd<"x", number>>(shared.estimates[2]);
model([button, updateV, shared, light]);
expectError(model([button, updateV, local, light]));
expectError(sequence({ name: "s", steps, otherwise: { x: "0" } }));
expectError(sequence({ name: "s", steps, otherwise: { x: Hold(false) } }));
expectError(sequence({ name: "s", steps, otherwise: { y: 0 } }));
expectError(sequence({ name: "s", steps: [{ name: "a", run: halt }, { name: "b" }] }));
expectError(sequence({ name: "s", steps: [{ name: "a", until: x }] }));
expectError(sequence({ name: "s", steps: [{ name: "a", run: light, until: on }] }));
expectError(sequence({ name: "s", steps: [] }));

expectType<[Sd<"p/done", boolean>]>(parallel({ name: "p", ends: "any", nodes: [updateV, local] }).estimates);
expectError(parallel({ name: "p", ends: "any", nodes: [local, halt] }));

const machine = { name: "m", output: mode, initial: "go" } as const;
const go = { run: shared, exits: [{ done: true, to: "halt" }] } as const;
const modes = states({ ...machine, states: { go, halt: { run: halt } } });
expectType<[typeof mode, Sd<"x", number>]>(modes.estimates);
model([button, updateV, modes, light]);
expectError(states({ ...machine, states: { go } }));
expectError(states({ ...machine, states: { go: {}, halt: {} } }));
expectError(states({ ...machine, states: { go: { ...go, run: halt }, halt: {} } }));

model([
  button,
  updateV,
  choose({ name: "c", by: press, cases: { true: updateX, false: local }, otherwise: { x: 0 } }),
  light,
]);

const slow = { name: "slow", requires: [v], when: press, output: x, initial: 0 } as const;
const planner = task({
  ...slow,
  async work({ v }, signal) {
    expectType<AbortSignal>(signal);
    return v;
  },
});
expectType<Sd<"slow/status", "idle" | "running" | "done" | "failed">>(planner.estimates[1]);
expectError(task({ ...slow, work: async () => "far" }));
expectError(task({ ...slow, initial: "none", work: async () => 1 }));

const kp = param("kp", 0.5, { range: [0, 2] });
expectType<Param<"kp", number>>(kp);
expectType<Param<"fast", boolean>>(param("fast", true));
expectError(param("fast", true, { range: [0, 1] }));
const tuned = model([updateV, pid({ name: "pid", setpoint: 1, measured: v, output: x, kp })]);
const running = tuned.start({ params: { kp: 0.7 } });
running.set(kp, 0.9);
expectType<number>(running.get(kp));
expectError(running.set(kp, "high"));
expectError(running.set(x, 1));
expectError(tuned.start({ params: { ki: 0.7 } }));
expectError(model([updateV]).start({ params: { kp: 0.7 } }));
