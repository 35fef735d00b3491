const PARTS = `
import { firstOf, forEach, retry } from "sd-logic";
const [fruits, fruit] = [sd("fruits", typed<readonly { id: string }[]>()), sd("fruit", typed<{ id: string }>())];
const phase = sd("phase", String);
const sense = input({ name: "sense", estimates: [on, fruits], read: () => ({ on: true, fruits: [] }) });
const aim = node({ name: "aim", requires: [fruit], estimates: [x], logic: ({ fruit }) => ({ x: fruit.id.length }) });
const pick = sequence({ name: "pick", steps: [{ name: "grip", run: aim, until: on, timeoutMs: 50 }] });
const wait = sequence({ name: "wait", steps: [{ name: "rest", forMs: 50 }] });
const tries = retry({ name: "tries", run: pick, attempts: param("n", 3, { integer: true }) });
const each = forEach({ name: "each", of: fruits, item: fruit, run: tries });`;

export const failures = {
  "a failure that is handled": `${PARTS}
const one = firstOf({ name: "one", steps: [{ name: "try", run: tries }, { name: "skip", forMs: 1 }] });
const all = forEach({ name: "all", of: fruits, item: fruit, run: one });
model([sense, states({ name: "m", output: phase,   initial: "a", states: { a: { run: all } } })]);
model([sense, states({ name: "m", output: phase,   initial: "a", states: { a: { run: each, exits: [{ failed: true, when: on, to: "a" }, { failed: true, to: "a", pause: true }] } } })]);
model([sense, each]).start().get(sd("each/failed", Boolean));`,
  "an unhandled failure is one error on its state, however deep it starts": `${PARTS}
const deep = parallel({ name: "p", ends: "any", nodes: [every(1, instance(each, { name: "copy" }))] });
const m = states({ name: "m", output: phase,   initial: "a", states: { a: { run: deep } } });
//                                                                     ~ Unhandled_failure: "a" of m runs something that can fail.
model([sense, subsystem({ name: "s", nodes: [m] })]);
states({ name: "m", output: phase,   initial: "a", states: { a: { run: each, exits: [{ failed: true, when: on, to: "a" }] } } });
//                                                           ~ Unhandled_failure
const inner = states({ name: "inner", output: sd("at", String), initial: "a", states: { a: { exits: [{ when: on, to: "b" }] }, b: { final: "failed" } } });
states({ name: "m", output: phase,   initial: "a", states: { a: { run: inner } } });
//                                                           ~ Unhandled_failure`,
  "what cannot fail has no failed exit, no retry and no fallback": `${PARTS}
states({ name: "m", output: phase,   initial: "a", states: { a: { run: wait, exits: [{ failed: true, to: "a" }] } } });
//                                                           ~ Invalid_argument: "a" of m has a failed exit, but runs nothing that can fail.
retry({ name: "r", run: wait, attempts: 2 });
//                 ~~~ Invalid_argument: r retries wait, which cannot fail.
firstOf({ name: "f", steps: [{ name: "a", run: wait }, { name: "b", forMs: 1 }] });
//                           ~ Unreachable_state: step "a" of f cannot fail
sequence({ name: "s", steps: [{ name: "a", timeoutMs: 1 }, { name: "b", forMs: 1 }] });
//                            ~ Endless_step: step "a" of s can only fail`,
  "an item has the type of the list's elements, and is local": `${PARTS}
forEach({ name: "f", of: fruits, item: v, run: wait });
//                               ~~~~ Conflicting_sd_type: the items of f are not of the type of "v".
forEach({ name: "f", of: fruit, item: fruit, run: wait });
//                   ~~ Invalid_argument: f needs a list
forEach({ name: "f", of: fruits, item: fruit, run: aim });
//                                            ~~~ Endless_step: f runs aim, which cannot succeed
model([sense, each, node({ name: "peek", requires: [fruit], estimates: [], logic() {} })]);
//                  ~~~~ Conditional_sd_req: peek requires "fruit", which each estimates on some ticks only.`,
  "what is no condition is one error, and none in the model": `${PARTS}
const a = sequence({ name: "a", steps: [{ name: "go", until: () => true }] });
//                                                    ~~~~~ Invalid_argument: the until of step "go" of a is no condition.
const b = states({ name: "b", output: phase,   initial: "a", exits: [{ when: x, to: "a" }], states: { a: { run: each, exits: [{ failed: true, to: "a" }] } } });
//                                                                     ~~~~ Invalid_argument: the when of an exit of b is no condition.
const c = states({ name: "c", output: sd("c", String), initial: "a", exits: [{ afterMs: "1", to: "a" }], states: { a: { run: wait } } });
//                                                                             ~~~~~~~ not assignable
const d = sequence({ name: "d", steps: [{ name: "go", forMs: on }] });
//                                                    ~~~~~ not assignable
model([subsystem({ name: "s", nodes: [a, b] })]);
model([subsystem({ name: "s", nodes: [c] })]);
model([subsystem({ name: "s", nodes: [parallel({ name: "p", ends: "all", nodes: [d] })] })]);`,
  "a factory may be generic in its condition": `${PARTS}
const until = <Done extends Sd<string, boolean>>(done: Done) => sequence({ name: "until", steps: [{ name: "wait", until: done, timeoutMs: 9 }] });
const twice = <Run extends AnyNode>(run: Run) => retry({ name: "twice", run, attempts: 2 });
const plan = <Go extends Sd<string, boolean>>(when: Go) => task({ name: "plan", when, output: v, initial: 0, work: () => 1 });
model([sense, twice(until(on)), plan(on)]);`,
};
