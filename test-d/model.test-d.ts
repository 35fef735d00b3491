import {
  type AnyNode,
  dynamicModel,
  Last,
  lang,
  type Model,
  model,
  node,
  type Sd,
  type SeqModel,
  sd,
  state,
  V,
} from "sd-logic";
import { expectAssignable, expectError, expectType } from "tsd";
import { light, on, updateV, updateX, v, x } from "./robot.js";

const robot = model([updateV, updateX, light]);
expectType<Model<[typeof updateV, typeof updateX, typeof light]>>(robot);
expectAssignable<SeqModel>(robot);
expectType<boolean>((await robot.run({ ticks: 1 })).fork().get(on));

expectError(model([updateX, updateV]));
expectError(model([light]));
expectError(model([updateV, updateV]));
expectError(model([updateV, node({ name: "again", requires: [], estimates: [v], logic: () => ({ v: 1 }) })]));
expectError(model([updateV, node({ name: "text", requires: [sd("v", String)], estimates: [], logic() {} })]));
expectError<Model<[typeof updateX, typeof updateV]>>(robot);

// Reads are seen however they arrive.
const inner = lang({ requires: [v], logic: ({ v }) => v });
const outer = lang({ requires: [inner.as("inner")], logic: ({ inner }) => inner });
const nested = node({ name: "nested", requires: [outer.as("outer")], estimates: [], logic() {} });
const whole = node({ name: "whole", requires: [state([v])], estimates: [], logic() {} });
const oldest = node({ name: "oldest", requires: [v.past(1, Last)], estimates: [], logic() {} });
const both = node({ name: "both", requires: [v.past(1, V(0)).as("before"), v], estimates: [], logic() {} });
const past = node({ name: "past", requires: [v.past(1, V(0))], estimates: [], logic() {} });
const watch = <Name extends string>(what: Sd<Name, number>) =>
  node({ name: `watch ${what.name}`, requires: [what.as("it")], estimates: [], logic() {} });
const motion = [updateV, updateX] as const;

model([past, ...motion, nested, whole, oldest, both, watch(x)]);
expectError(model([nested, updateV]));
expectError(model([whole, updateV]));
expectError(model([oldest, updateV]));
expectError(model([both, updateV]));
expectError(model([watch(x), ...motion]));

// What the types cannot see needs dynamicModel.
declare const some: AnyNode[];
declare const erased: AnyNode;
declare const either: typeof updateV | typeof past;
dynamicModel([...some, erased, either]);
expectError(model(some));
expectError(model([erased]));
expectError(model([either]));

// until is checked against the model.
robot.run({ until: on });
expectError(robot.run({ until: x }));
expectError(model([updateV]).run({ until: on }));
