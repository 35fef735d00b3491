import { choose, every, input, instance, model, node, output, type Sd, sd, subsystem, typed } from "sd-logic";
import { expectError, expectType } from "tsd";
import { light, on, updateV, updateX, v, x } from "./robot.js";

const mode = sd("mode", typed<"go" | "halt">());
const button = input({ name: "button", estimates: [mode], read: () => ({ mode: "go" }), async start() {} });
const lamp = output({ name: "lamp", requires: [on], write: ({ on }) => expectType<boolean>(on), stop() {} });
expectError(input({ name: "i", estimates: [mode], read: () => ({}) }));
expectError(output({ name: "o", requires: [on], write: async () => {} }));
expectError(model([updateV, updateX, lamp, light]));

const motion = subsystem({ name: "motion", nodes: [updateX, light] });
expectType<[Sd<"x", number>, Sd<"on", boolean>]>(motion.estimates);
expectError(subsystem({ name: "s", nodes: [light, updateX] }));
expectError(model([motion, updateV]));

const left = instance(motion, { prefix: "left/", bind: { v, on } });
expectType<"left/motion">(left.name);
expectType<[Sd<"left/x", number>, Sd<"on", boolean>]>(left.estimates);
model([updateV, left, lamp]);
expectError(model([updateV, left, motion]));
expectError(instance(motion, { bind: { v: on } }));
expectError(instance(motion, { bind: { speed: v } }));

expectType<typeof updateX>(every(5, updateX));

const halt = node({ name: "halt", requires: [], estimates: [x], logic: () => ({ x: 0 }) });
const drive = choose({ name: "drive", by: mode, cases: { go: updateX, halt } });
model([button, updateV, drive, light]);
expectError(model([updateV, drive, button]));
expectError(choose({ name: "c", by: mode, cases: { go: updateX } }));
expectError(choose({ name: "c", by: mode, cases: { go: motion, halt } }));
