import { node, random, sd, V } from "sd-logic";

export const x = sd("x", Number);
export const v = sd("v", Number);
export const on = sd("on", Boolean);

export const updateV = node({
  name: "updateV",
  requires: [v.past(1, V(0)), random],
  estimates: [v],
  logic: ({ v, random }) => ({ v: v + random.next() }),
});
export const updateX = node({
  name: "updateX",
  requires: [x.past(1, V(0)), v],
  estimates: [x],
  logic: ({ x, v }) => ({ x: x + v }),
});
export const light = node({ name: "light", requires: [x], estimates: [on], logic: ({ x }) => ({ on: x > 50 }) });
