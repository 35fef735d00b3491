// A library on top of this one must be able to name, in its own declarations, every type that it gets from it.
import { expect, test } from "vitest";
import { LIBRARIES } from "../../tools/build/src/entries.js";
import { expectMarked, parseErrors, STRICTEST, tsconfig } from "../support/compile.js";
import { COMPILERS, copiedProject } from "../support/project.js";
import { ROBOT } from "./suite.js";

const LIBRARY = `${ROBOT}
import { type AnyNode, type AnyRequirement, type AnySd, choose, clock, dynamicModel, elapsed, every, firstOf, forEach, fullRsh, Hold, input, instance, instances, retry, invariant, lang, latest, type Machine, model, type Node, Op, output, parallel, param, type Param, queue, restore, Rsh, type Sd, type SeqModel, sequence, snapshot, state, statePast, states, subsystem, task, typed } from "sd-logic";
import { above, rule } from "sd-logic/verify";
import { lowPass, pid } from "sd-logic/estimators";
export const mode = sd("mode", typed<"go" | "stop">());
export const kp = param("kp", 1);
export const reads = [state([x, v]), statePast([x, v], 2), x.history(2), v.past(1, Op).as("w"), clock, elapsed, fullRsh(), V(1), Hold(1), kp.past(1, Op)] as const;
export const far = lang({ requires: [x, v.past(1, Op)], logic: ({ x }) => x }).map((x) => x > 1);
export const pick = input({ name: "pick", estimates: [mode], read: () => ({ mode: "go" }) });
export const lamp = output({ name: "lamp", requires: [far.as("far"), state([on])], write() {} });
export const motion = subsystem({ name: "motion", nodes: [updateX, light] });
export const left = instance(motion, { prefix: "left/", bind: { v } });
export const drive = choose({ name: "drive", by: mode, cases: { go: motion, stop: every(2, motion) } });
export const some = choose({ name: "some", by: mode, cases: { go: motion, stop: updateX }, otherwise: {} });
export const steps = sequence({ name: "steps", steps: [{ name: "a", run: motion, forMs: kp }], otherwise: { x: 0 } });
export const pair = parallel({ name: "pair", ends: "all", nodes: [updateV, steps] });
export const modes = states({ name: "modes", output: mode, initial: "go", states: { go: { run: pair, exits: [{ done: true, to: "stop" }] }, stop: { final: true } } });
export const risky = sequence({ name: "risky", steps: [{ name: "a", run: motion, forMs: 1, timeoutMs: kp }] });
export const tries = retry({ name: "tries", run: risky, attempts: kp });
export const fallback = firstOf({ name: "fallback", steps: [{ name: "a", run: tries }, { name: "b", forMs: 1 }] });
const [items, item] = [sd("items", typed<{ id: string }[]>()), sd("item", typed<{ id: string }>())];
export const each = forEach({ name: "each", of: items, item, run: fallback });
export const many = instances({ name: "many", of: items, key: "id", item, run: motion, collect: x, output: sd("xs", typed<number[]>()) });
export const near = rule({ name: "near", holds: above(x, 1) });
export const wrapped = instance(subsystem({ name: "s", nodes: [modes] }), { prefix: "w/" });
export const slow = task({ name: "slow", when: on, output: sd("y", Number), initial: 0, work: async () => 1 });
export const robot = model([pick, updateV, drive, left, lamp, slow]);
export const loose = dynamicModel([updateV]);
export const machine = robot.start();
export const running = robot.run({ until: far });
export const history = machine.history();
export const saved = snapshot(machine);

// Generic in a dimension.
export const copy = <I extends string, O extends string>(from: Sd<I, number>, to: Sd<O, number>) =>
  node({ name: to.name, requires: [from.as("from")], estimates: [to.as("to")], logic: ({ from }) => ({ to: from }) });
export const same = <I extends string, O extends string>(from: Sd<I, number>, to: Sd<O, number>) =>
  node({ name: to.name, requires: [from], estimates: [to], logic: () => ({ [to.name]: 1 }) as Record<O, number> });
export const before = <S extends AnySd, Ago extends number>(sd: S, ago: Ago) => [sd.past(ago, Op), statePast([sd], ago), state([sd])] as const;
export const gain = <Name extends string, T extends number | boolean>(name: Name, value: T) => param(name, value);
export const smooth = <I extends Sd<string, number>, O extends Sd<string, number>>(input: I, output: O) => lowPass({ name: "smooth", input, output, timeConstantMs: 5 });
export const steer = <P extends Param<string, number>>(kp: P) => pid({ name: "steer", setpoint: 0, measured: v, output: x, kp });
export const plan = <Name extends string, W extends Sd<string, boolean>, O extends string>(name: Name, when: W, output: Sd<O, number>) =>
  task({ name, when, output, initial: 0, work: async () => 1 });
export const check = <S extends Sd<string, boolean>>(sd: S) => invariant({ name: "check", requires: [sd.as("ok")], holds: ({ ok }) => ok });
export const pause = <Name extends string, W extends Sd<string, boolean>>(name: Name, until: W) => sequence({ name, steps: [{ name: "wait", until }] });
export const group = <Name extends string>(name: Name) => subsystem({ name, nodes: [updateX, light] });
export const lettered = <P extends string>(prefix: P) => instance(steps, { prefix });
export const inner = <S extends Sd<string, number>>(sd: S) => {
  const run = smooth(sd, x);
  return [
    instance(run, { prefix: "i/" }),
    choose({ name: "c", by: mode, cases: { go: run, stop: run } }),
    choose({ name: "c", by: mode, cases: { go: run, stop: light }, otherwise: {} }),
    sequence({ name: "s", steps: [{ name: "a", run, forMs: sd }] }),
    parallel({ name: "p", ends: "all", nodes: [run, light] }),
    states({ name: "m", output: mode, initial: "go", states: { go: { run, exits: [{ afterMs: sd, to: "stop" }] }, stop: {} } }),
  ] as const;
};
export const switched = <B extends Sd<string, boolean>>(by: B) =>
  [choose({ name: "c", by, cases: { true: updateX, false: updateX } }), choose({ name: "c", by, cases: { true: updateX, false: light }, otherwise: {} })] as const;
export const labelled = <Name extends string>(name: Name) => states({ name, output: sd(\`\${name}/mode\`, String), initial: "go", states: { go: { run: updateX } } });
export const held = <T>(output: Sd<"held", T>, initial: T) =>
  sequence({ name: "held", otherwise: { held: Hold(initial) }, steps: [{ name: "a", run: task({ name: "t", when: on, output, initial, work: () => initial }) }] });

// Generic in a node.
export const apart = <R extends readonly AnyRequirement[], E extends readonly AnySd[]>(part: Node<"part", R, E>) => [instance(part, { prefix: "a/" }), timed(part, 1)] as const;
export const onTheLeft = <N extends AnyNode>(part: N) => instance(part, { prefix: "left/" });
export const bound = <N extends AnyNode>(part: N) => instance(every(2, part), { name: "bound", bind: { v: x } });
export const either = <A extends AnyNode, B extends AnyNode>(go: A, stop: B) => choose({ name: "either", by: mode, cases: { go, stop } });
export const orElse = <N extends AnyNode>(go: N) => choose({ name: "orElse", by: mode, cases: { go, stop: pick }, otherwise: { x: 0 } });
export const timed = <N extends AnyNode>(run: N, forMs: number) => sequence({ name: "timed", steps: [{ name: "run", run, forMs }] });
export const twice = <N extends AnyNode>(run: N) => sequence({ name: "twice", otherwise: { x: Hold(0) }, steps: [{ name: "a", run: timed(run, 1) }, { name: "b", run }] });
export const race = <A extends AnyNode, B extends AnyNode>(a: A, b: B) => parallel({ name: "race", ends: "any", nodes: [a, b] });
export const guarded = <N extends AnyNode>(run: N) =>
  states({ name: "guarded", output: mode, initial: "go", exits: [{ afterMs: 9, to: "stop" }], states: { go: { run }, stop: {} } });
export const leftTimed = <N extends AnyNode>(run: N) => onTheLeft(timed(run, 1));
export const pinned = <N extends Node<"updateX", typeof updateX.requires, [typeof x]>>(part: N): Node<"left/updateX"> => onTheLeft(part);
export const again = <N extends AnyNode>(run: N) => retry({ name: "again", run, attempts: 2 });
export const orRest = <N extends AnyNode>(run: N) => firstOf({ name: "orRest", steps: [{ name: "a", run }, { name: "b" }] });
export const forAll = <N extends AnyNode>(run: N) => forEach({ name: "forAll", of: items, item, run });
export const crowd = <N extends AnyNode>(run: N) => instances({ name: "crowd", of: items, key: "id", item, run, collect: x, output: sd("xs", typed<number[]>()) });

// Generic in a model.
export const begin = <L extends readonly AnyNode[]>(model: SeqModel<L>) => model.start({ seed: 1, params: { kp: 1 } });
export const resume = <L extends readonly AnyNode[]>(machine: Machine<L>) => restore(machine.model, snapshot(machine)).run({ ticks: 1 });

// Methods, apart from their objects.
const [newest, waiting, rsh] = [latest(0), queue<number>({ capacity: 1 }), Rsh.create()];
export const methods = [robot.run, robot.start, machine.run, machine.set, machine.get, machine.fork, x.past, x.history, x.as, far.map, far.as, far.execute, updateX.execute, newest.push, waiting.as, rsh.use, rsh.findPast, Rsh.create] as const;
export const spread = [{ ...robot }, { ...machine }, { ...modes }, { ...kp }, { ...far }] as const;
`;

/** A module that puts each of a library's values in an object of its own. */
async function kitOf({ specifier }) {
  const names = Object.keys(await import(specifier));
  return `import { ${names} } from "${specifier}";\nexport const kit = { ${names} };`;
}

const USER = `
import { model, output } from "sd-logic";
import { copy, drive, either, guarded, leftTimed, light, modes, onTheLeft, pick, race, robot, same, steps, timed, twice, updateV, updateX, v, x } from "./out/library.js";
model(robot.nodes);
model([updateV, copy(v, x)]);
model([updateV, same(v, x)]);
model([pick, drive, updateV]);
//           ~~~~~ Premature_sd_req: drive/motion/updateX requires "v"
model([copy(v, x), updateV]);
//     ~~~~ Premature_sd_req: x requires "v"
model([updateV, steps, light]);
//                     ~~~~~ Overwriting_sd_estimate: light estimates "on", which steps
model([modes, output({ name: "o", requires: [v], write() {} })]);
//            ~~~~~~ Conditional_sd_req: o requires "v"
model([onTheLeft(updateV), onTheLeft(updateX), leftTimed(light)]);
model([onTheLeft(updateX)]);
//     ~~~~~~~~~ Never_written_req: left/updateX requires "left/v"
model([pick, updateV, either(updateX, updateX), light]);
model([updateV, twice(updateX), light]);
model([updateV, timed(updateX, 5), light]);
//                                 ~~~~~ Conditional_sd_req: light requires "x", which timed
model([guarded(race(updateV, updateX)), light]);
//                                      ~~~~~ Conditional_sd_req: light requires "x", which guarded
`;

test.each(Object.keys(COMPILERS))("a library's declarations keep the checks, on TypeScript %s", async (version) => {
  const kits = await Promise.all(LIBRARIES.map(kitOf));
  const project = copiedProject({
    "src/library.ts": LIBRARY,
    ...Object.fromEntries(kits.map((kit, i) => [`src/kit${i}.ts`, kit])),
    "src/tsconfig.json": tsconfig({ ...STRICTEST, noEmit: false, declaration: true, outDir: "../out" }),
    "user.ts": USER,
    "tsconfig.json": JSON.stringify({ ...JSON.parse(tsconfig(STRICTEST)), files: ["user.ts"] }),
  });
  expect(project.tsc(version, "-p", "src").stdout).toBe("");
  for (const name of ["library", ...kits.map((_, i) => `kit${i}`)])
    expect(project.read(`out/${name}.d.ts`).match(/.{0,200}(\bany\b(?!")|dist\/types)/g)).toBeNull();
  const errors = parseErrors(project.tsc(version).stdout);
  expectMarked(errors, "user.ts", USER);
  expect(errors.filter(({ file }) => file !== "user.ts")).toEqual([]);
});
