import {
  type AnyNode,
  instance,
  invariant,
  model,
  node,
  output,
  param,
  sd,
  sequence,
  states,
  typed,
  V,
} from "sd-logic";
import { pid } from "sd-logic/estimators";
import { feed } from "sd-logic/testing";
import { expectError, expectType } from "tsd";

const [x, y, go] = [sd("x", Number), sd("y", Number), sd("go", Boolean)];
const sum = node({
  name: "sum",
  requires: [x.as("step"), y.past(1, V(0)), param("k", 1)],
  estimates: [y],
  logic: ({ step, y, k }) => ({ y: y + k * step }),
});
const one = node({ name: "one", requires: [], estimates: [x], logic: () => ({ x: 1 }) });

expectType<{ y: number[] }>(feed(sum, { x: [1, 2] }, { params: { k: 2 } }));
expectError(feed(sum, {}));
expectError(feed(sum, { x: ["1"] }));
expectError(feed(sum, { x: [1], y: [1] }));
expectError(feed(sum, { x: [1] }, { params: { kk: 2 } }));
expectError(feed(sum, { x: [1] }, { params: { k: true } }));
expectError(feed(one, { y: [1] }));
expectType<{ x: number[] }>(feed(one, {}, { ticks: 1 }));
expectType<number[]>(feed(instance(sum, { prefix: "l/" }), { "l/x": [1] }, { params: { k: 2 } })["l/y"]);
expectType<number[]>(feed(pid({ name: "pid", setpoint: 1, measured: x, output: y, kp: 1 }), { x: [0] }).y);
feed(sum as AnyNode, { anything: [1] }, { params: { any: 1 } });

const job = sequence({ name: "job", steps: [{ name: "add", run: sum, until: go }] });
expectType<("add" | undefined)[]>(feed(job, { x: [1], go: [true] })["job/step"]);
expectError(feed(job, { x: [1], go: [true] }).y);
const mode = sd("mode", typed<"on" | "off">());
const modes = states({
  name: "modes",
  output: mode,
  initial: "off",
  otherwise: { y: 0 },
  states: { off: { exits: [{ when: go, to: "on" }] }, on: { run: sum } },
});
expectType<("on" | "off")[]>(feed(modes, { x: [1], go: [true] }).mode);

const small = invariant({ name: "small", requires: [x], holds: ({ x }) => x < 2 });
model([one, small]);
expectError(model([small, one]));
expectError(invariant({ name: "vague", requires: [x], holds: ({ x }) => x }));
expectError(invariant({ name: "late", requires: [], holds: async () => true }));
expectError(output({ name: "motor", requires: [], write() {}, failSafe: 0 }));
