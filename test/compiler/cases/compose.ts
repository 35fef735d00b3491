const MOTION = 'const motion = subsystem({ name: "motion", nodes: [updateX, light] });';

const MODES = `
const mode = sd("mode", typed<"go" | "stop">());
const pick = input({ name: "pick", estimates: [mode], read: () => ({ mode: "go" }) });
const halt = node({ name: "halt", requires: [], estimates: [x], logic: () => ({ x: 0 }) });`;

export const composites = {
  "a subsystem shows what it needs and estimates": `${MOTION}
model([updateV, motion, output({ name: "lamp", requires: [on, x], write() {} })]);
model([motion, updateV]);
//     ~~~~~~ Premature_sd_req: motion/updateX requires "v" before updateV estimates it.
model([updateV, motion, updateX]);
//                      ~~~~~~~ Overwriting_sd_estimate: updateX estimates "x", which motion/updateX already estimates.`,
  "a subsystem is checked inside": `
subsystem({ name: "s", nodes: [light, updateX] });
//                             ~~~~~ Premature_sd_req: light requires "x" before updateX estimates it.`,
  "a cycle that only a subsystem's border makes": `
const ends = subsystem({ name: "ends", nodes: [updateV, light] });
model([ends, updateX]);
//     ~~~~ Premature_sd_req: ends/light requires "x" before updateX estimates it, in a cycle (ends, updateX) that exists only because a subsystem runs as one. Split ends`,
  "subsystems nest": `${MOTION}
model([subsystem({ name: "all", nodes: [updateV, motion] })]);
model([subsystem({ name: "all", nodes: [motion] })]);
//     ~~~~~~~~~ Never_written_req: all/motion/updateX requires "v"`,
  "instances rename what they read and estimate": `${MOTION}
const left = instance(motion, { prefix: "left/", bind: { v } });
const right = instance(motion, { prefix: "right/" });
model([updateV, left, output({ name: "lamp", requires: [sd("left/on", Boolean)], write() {} })]);
model([updateV, left, right]);
//                    ~~~~~ Never_written_req: right/motion/updateX requires "right/v"`,
  "a binding needs the right name and type": `
instance(updateX, { bind: { speed: v } });
//                  ~~~~ Invalid_argument: updateX has no dimension "speed" to bind.
instance(updateX, { bind: { v: on } });
//                  ~~~~ Conflicting_sd_type: "v" of updateX is bound to a dimension of another type.`,
  "a rate keeps the order check": `
model([every(5, updateV), updateX]);
model([every(5, updateX), updateV]);
//     ~~~~~ Premature_sd_req: updateX requires "v"`,
  "a choice needs its selector and all its cases' reads": `${MODES}
const drive = choose({ name: "drive", by: mode, cases: { go: updateX, stop: halt } });
model([pick, updateV, drive, light]);
model([updateV, drive, pick]);
//              ~~~~~ Premature_sd_req: drive requires "mode" before pick
model([pick, drive]);
//           ~~~~~ Never_written_req: drive/updateX requires "v"`,
  "a missing case": `${MODES}
choose({ name: "c", by: on, cases: { true: halt, false: updateX } });
choose({ name: "c", by: mode, cases: { go: updateX } });
//                            ~~~~~ Missing_case: c has no case for "stop". Add it to cases.`,
  "a lang as the selector": `${MODES}
const by = lang({ requires: [v], logic: ({ v }) => (v > 0 ? "go" : "stop") });
model([updateV, choose({ name: "c", by, cases: { go: updateX, stop: halt } })]);`,
  "cases may list their estimates in any order": `
const a = node({ name: "a", requires: [], estimates: [x, v], logic: () => ({ x: 0, v: 0 }) });
const b = node({ name: "b", requires: [], estimates: [v, x], logic: () => ({ x: 0, v: 0 }) });
model([choose({ name: "c", by: lang({ requires: [], logic: () => Math.random() < 0.5 }), cases: { true: a, false: b } }), light]);`,
  "nodes written in place keep their names": `
model([
  updateV,
  instance(subsystem({ name: "s", nodes: [updateX] }), { prefix: "l/", bind: { v } }),
  instance(every(2, node({ name: "n", requires: [v], estimates: [x], logic: ({ v }) => ({ x: v }) })), { name: "m" }),
  every(2, input({ name: "i", requires: [x], estimates: [on], read: ({ x }) => ({ on: x > 0 }) })),
  input({ name: "j", estimates: [sd("j", Number)], read: () => ({ j: 1 }) }),
  node({ name: "k", requires: [sd("l/x", Number).past(1, V(0)).as("k")], estimates: [sd("k", Number)], logic: ({ k }) => ({ k }) }),
]);`,
  "unequal estimates": `${MODES}
const idle = node({ name: "idle", requires: [], estimates: [], logic() {} });
choose({ name: "c", by: mode, cases: { go: halt, stop: idle } });
//                            ~~~~~ Unequal_estimates: case "stop" of c does not estimate "x"`,
};
