const PARTS = `
const [power, claw, count] = [sd("power", Number), sd("claw", Boolean), sd("count", Number)];
const phase = sd("phase", typed<"a" | "b">());
const go = sd("go", Boolean);
const sense = input({ name: "sense", estimates: [go], read: () => ({ go: true }) });
const drive = node({ name: "drive", requires: [elapsed], estimates: [power], logic: ({ elapsed }) => ({ power: elapsed.ms }) });
const spin = node({ name: "spin", requires: [], estimates: [power], logic: () => ({ power: 1 }) });
const close = node({ name: "close", requires: [], estimates: [claw], logic: () => ({ claw: true }) });
const tally = node({ name: "tally", requires: [count.past(1, V(0))], estimates: [count], logic: ({ count }) => ({ count: count + 1 }) });
const motor = output({ name: "motor", requires: [power], write() {} });
const once = sequence({ name: "once", steps: [{ name: "go", run: drive, until: go }] });`;

const machine = (body, more = "") => `${PARTS}
const m = states({ name: "m", output: phase, initial: "a", ${more} states: {${body}
} });`;

const TO_B = 'exits: [{ when: go, to: "b" }]';

export const behaviours = {
  "a whole robot": `${PARTS}
const [goal, pose, path] = [sd("goal", Number), sd("pose", Number), sd("path", typed<readonly number[]>())];
const [arrived, emergency, seesBall, goalChanged] = [go, go, go, go];
const lower = spin;
declare function findPath(from: number, to: number, signal: { readonly aborted: boolean }): Promise<number[]>;
const fetch = sequence({
  name: "fetch",
  steps: [
    { name: "approach", run: drive, until: arrived, forMs: 3000 },
    { name: "settle", forMs: 500 },
    { name: "grab", run: parallel({ name: "both", nodes: [lower, close], ends: "all" }) },
  ],
});
const mission = states({
  name: "mission",
  output: sd("phase", typed<"search" | "fetch" | "stopped">()),
  initial: "search",
  otherwise: { power: 0, claw: Hold(false) },
  exits: [{ when: emergency, to: "stopped" }],
  states: {
    search: { run: spin, exits: [{ when: seesBall, to: "fetch" }] },
    fetch: { run: sequence({ name: "s", steps: [{ name: "f", run: fetch, forMs: 1 }] }), exits: [{ done: true, to: "search" }, { afterMs: 9000, to: "search" }] },
    stopped: {},
  },
});
const planner = task({
  name: "planner", requires: [goal, pose], when: goalChanged, output: path, initial: [], latencyMs: 200,
  work: async ({ goal, pose }, signal) => findPath(pose, goal, signal),
});
const where = input({ name: "where", estimates: [goal, pose], read: () => ({ goal: 1, pose: 0 }) });
model([sense, where, planner, mission, motor, output({ name: "grip", requires: [claw, path], write() {} })]);`,
  "what every state estimates is shared": `${machine(`a: { run: drive, ${TO_B} }, b: { run: spin }`)}
model([sense, m, motor]);
model([m, sense, motor]);
//     ~ Premature_sd_req: m requires "go" before sense estimates it.
model([sense, m, spin]);
//               ~~~~ Overwriting_sd_estimate: spin estimates "power", which m/b/spin already estimates.`,
  "what some states estimate is local": `${machine(`a: { run: drive, ${TO_B} }, b: { run: tally }`)}
model([sense, m]);
model([sense, m, motor]);
//               ~~~~~ Conditional_sd_req: motor requires "power", which m estimates on some ticks only.
model([sense, m, spin]);
//               ~~~~ Overwriting_sd_estimate: spin estimates "power", which m/a/drive already estimates.
model([sense, subsystem({ name: "s", nodes: [every(2, m)] }), motor]);
//                                                            ~~~~~ Conditional_sd_req: motor requires "power", which s
model([sense, instance(m, { prefix: "l/", bind: { go, power } }), motor]);
//                                                                ~~~~~ Conditional_sd_req: motor requires "power", which l/m
model([sense, choose({ name: "c", by: go, cases: { true: m, false: m } }), motor]);
//                                                                         ~~~~~ Conditional_sd_req: motor requires "power", which c
subsystem({ name: "s", nodes: [m, motor] });
//                                ~~~~~ Conditional_sd_req: motor requires "power", which m`,
  "one state cannot read another's local": `${machine(`a: { run: drive, ${TO_B} }, b: { run: motor }`)}
model([sense, m]);
//            ~ Conditional_sd_req: m/b/motor requires "power", which m estimates on some ticks only.`,
  "an enclosing otherwise shares a local": `${PARTS}
model([sense, sequence({ name: "s", otherwise: { power: Hold(0) }, steps: [{ name: "a", run: once }, { name: "b", run: motor }] }), motor]);`,
  "an unknown state": machine(`
  a: { exits: [{ when: go, to: "c" }] },
//                         ~~ Unknown_state: m has no state "c".
  b: {},`),
  "an unknown initial state, or target of the machine's exits": `${PARTS}
states({ name: "m", output: phase, initial: "c", states: { a: {} } });
//                                 ~~~~~~~ Unknown_state: m has no state "c".
states({ name: "m", output: phase, initial: "a", states: { a: {} }, exits: [{ when: go, to: "c" }] });
//                                                                                      ~~ Unknown_state: m has no state "c".`,
  "an unreachable state": machine(`
  a: {},
  b: { ${TO_B} },
//~ Unreachable_state: no chain of exits leads to "b" of m.`),
  "done waits for what cannot finish": machine(`
  a: { run: once, exits: [{ done: true, to: "b" }] },
  b: { run: spin, exits: [{ done: true, to: "a" }] },
//~ Endless_step: "b" of m waits for done`),
  "an exit tests this tick's value of what its state estimates": machine(`
  a: { run: close, exits: [{ when: claw.past(1, V(false)), to: "b" }] },
  b: { run: close, exits: [{ when: claw, to: "a" }] },
//~ Premature_sd_req: m tests "claw" at the start of a tick`),
  "a final state with a run": machine(`
  a: { ${TO_B} },
  b: { final: true, run: spin },
//~ Invalid_argument: state "b" of m is final`),
  "a state that is no value of the output": machine(`
  a: { exits: [{ when: go, to: "c" }] },
  c: {},
//~ Invalid_value: m has a state "c", which is no value of its output "phase".`),
  "an exit with two conditions": machine(`
  a: { exits: [{ when: go, afterMs: 1, to: "a" }] },
//             ~ Invalid_argument: an exit of state "a" of m must have just one condition`),
  "a misspelt key": machine(`
  a: { run: spin, exit: [] },
//                ~~~~ 'exit' does not exist`),
  "an endless step": `${PARTS}
sequence({ name: "s", steps: [
  { name: "a", run: once },
  { name: "b", run: spin },
//~ Endless_step: step "b" of s cannot end, but steps come after it.
  { name: "c", run: spin },
] });
sequence({ name: "s", steps: [
  { name: "a", run: sequence({ name: "r", repeat: true, steps: [{ name: "a", forMs: 1 }] }) },
//~ Endless_step: step "a" of s
  { name: "b", run: every(2, instance(once, { prefix: "l/" })) },
  { name: "c" },
] });`,
  "two steps with one name": `
sequence({ name: "s", steps: [{ name: "a", forMs: 1 }, { name: "a" }] });
//                                                     ~ Duplicate_node: two nodes are named s/a.`,
  "two members of a parallel drive one motor": `${PARTS}
parallel({ name: "p", ends: "all", nodes: [drive, spin] });
//                                                ~~~~ Overwriting_sd_estimate: spin estimates "power", which drive already estimates.
parallel({ name: "p", ends: "any", nodes: [once, spin] });
//                                               ~~~~ Overwriting_sd_estimate: spin estimates "power", which once/go/drive already estimates.`,
  "otherwise has its dimensions' names and types": `${PARTS}
const steps = [{ name: "a", run: spin, forMs: 1 }, { name: "b", run: close }] as const;
sequence({ name: "s", steps, otherwise: { power: 0, claw: Hold(false) } });
sequence({ name: "s", steps, otherwise: { power: "0" } });
//                                        ~~~~~ is not assignable to type 'number | Held<number>'
sequence({ name: "s", steps, otherwise: { pwer: 0 } });
//                                        ~~~~ Invalid_argument: the otherwise of s names "pwer"`,
  "choose with otherwise": `${PARTS}
model([sense, choose({ name: "c", by: go, cases: { true: spin, false: close }, otherwise: { power: 0 } }), motor]);
model([sense, choose({ name: "c", by: go, cases: { true: spin, false: close }, otherwise: {} }), motor]);
//                                                                                               ~~~~~ Conditional_sd_req: motor requires "power", which c`,
  "behaviours written in place keep their types": `${PARTS}
model([
  sense,
  states({ name: "m", output: phase, initial: "a", otherwise: { power: 0 }, states: {
    a: { run: node({ name: "n", requires: [go], estimates: [power], logic: ({ go }) => ({ power: go ? 1 : 0 }) }), exits: [{ when: lang({ requires: [go], logic: ({ go }) => !go }), to: "b" }] },
    b: { run: states({ name: "i", output: sd("i", String), initial: "p", states: { p: { exits: [{ afterMs: param("wait", 5), to: "q" }] }, q: { final: true } } }), exits: [{ done: true, to: "a" }] },
  } }),
  task({ name: "t", when: go, output: x, initial: 0, work: async () => 1 }),
  motor,
  light,
]).start({ params: { wait: 1 } });`,
  "nodes that the types cannot see are left to the run time": `${PARTS}
declare const some: AnyNode;
declare const names: string[];
dynamicModel([
  sequence({ name: "s", steps: names.map((name) => ({ name, run: spin, forMs: 1 })), otherwise: { power: 0 } }),
  sequence({ name: "t", steps: [{ name: "a", run: some }, { name: "b" }], otherwise: { any: 0 } }),
  parallel({ name: "p", ends: "all", nodes: names.map(() => some) }),
  states({ name: "m", output: sd("m", String), initial: names.join(), states: Object.fromEntries(names.map((name) => [name, { run: some, exits: [{ when: go, to: name }] }])) }),
]);`,
  "a misspelt key of a task or an input is named, and nothing else is": `
task({ name: "t", requires: [x], whn: on, output: v, initial: 0, latencyMs: 2, work: ({ x }) => x });
//                               ~~~ Did you mean to write 'when'?
input({ name: "i", requires: [clock], estimates: [x], reed: () => ({ x: 1 }) });
//                                                    ~~~~ 'reed' does not exist
const named = <Name extends string>(name: Name) => [
  input({ name, requires: [clock], estimates: [x], read: ({ clock }) => ({ x: clock.tick }), start() {} }),
  task({ name, requires: [x], when: on, output: v, initial: 0, busy: "ignore", work: ({ x }) => x }),
] as const;
model([named("a")[0], light, named("b")[1]]);`,
  "a task": `${PARTS}
const t = task({ name: "t", requires: [v], when: go, output: x, initial: 0, work: async ({ v }) => v });
model([sense, updateV, t, light, output({ name: "o", requires: [sd("t/status", String)], write() {} })]);
model([updateV, t]);
//              ~ Never_written_req: t requires "go"`,
  "a parameter needs no node": `
const [kp, fast] = [param("kp", 0.5, { range: [0, 2] }), param("fast", false)];
const push = node({ name: "push", requires: [kp, fast.past(1, Last)], estimates: [v], logic: ({ kp, fast }) => ({ v: fast ? kp : 0 }) });
const robot = model([push, instance(subsystem({ name: "s", nodes: [push] }), { prefix: "l/" }), instance(updateX, { bind: { v: kp } })]);
robot.start({ params: { kp: 1, fast: true } }).set(kp, 2);
robot.run({ params: { kp: 1 }, until: fast });
robot.start({ params: { kq: 1 } });
//                      ~~ 'kq' does not exist
robot.run({ params: { kp: true } });
//                    ~~ is not assignable to type 'number'
dynamicModel([push]).start({ params: { any: 1 } });
const { start } = robot;
const plain: SeqModel = start().model;`,
};
