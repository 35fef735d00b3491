const FEED = `
import { feed } from "sd-logic/testing";
const both = node({ name: "both", requires: [x, on], estimates: [v], logic: ({ x }) => ({ v: x }) });`;

export const feeds = {
  "feed names the dimension that it lacks": `${FEED}
feed(both, { x: [1], on: true }).v[0]?.toFixed();
feed<typeof both>(both, { x: [1], on: [true] });
feed(both, { x: [1] });
//         ~ Never_written_req: both requires "on", but feed is given no values of it.
feed(light, {});
//          ~ Never_written_req: light requires "x", but feed is given no values of it.
feed(both, { x: [1], onn: [true] });
//                   ~~~ Never_written_req: both requires "on", but feed is given no values of it.
feed(both, { x: [1], on: [true], more: [1] });
//                               ~~~~ 'more' does not exist
feed(both, { x: ["1"], on: [true] });
//               ~~~ not assignable to type 'number'`,
  "feed takes values from a variable or a helper": `${FEED}
const values = { x: [1], on: [true], unused: [] };
feed(both, values);
const through = <Values extends { x: number[] }>(values: Values) => feed(light, values).on;
const anyOf = (node: AnyNode, values: Record<string, number[]>) => feed(node, values);
const mode = sd("mode", typed<"a" | "b">());
feed(node({ name: "n", requires: [mode], estimates: [], logic() {} }), { mode: ["a", "b"] });`,
};
