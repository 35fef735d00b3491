import { model, node, output, random, sd, V } from "sd-logic";

export const x = sd("x", Number, { unit: "m" });
export const v = sd("v", Number, { unit: "m/tick" });
export const lightOn = sd("lightOn", Boolean);

export const updateV = node({
  name: "updateV",
  requires: [v.past(1, V(0)), random],
  estimates: [v],
  logic: ({ v, random }) => ({ v: v + 0.1 + random.range(-0.5, 0.5) }),
});

export const updateX = node({
  name: "updateX",
  requires: [x.past(1, V(0)), v],
  estimates: [x],
  logic: ({ x, v }) => ({ x: x + v }),
});

export const light = node({
  name: "light",
  requires: [x],
  estimates: [lightOn],
  logic: ({ x }) => ({ lightOn: x > 50 }),
});

export const print = output({
  name: "print",
  requires: [v, x, lightOn],
  write: ({ v, x, lightOn }) => console.log(`v: ${v.toFixed(3)}, x: ${x.toFixed(3)}, light: ${lightOn ? "on" : "off"}`),
});

export default model([updateV, updateX, light, print]);
