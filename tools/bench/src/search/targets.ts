// Small targets in the middle of several ranges, where extreme values are no help.
import { dynamicModel, lang, node, type SeqModel, sd, V } from "sd-logic";
import { above, and, below, type Condition, not, rule, vary } from "sd-logic/verify";

const [a, b, c, d] = [sd("a", Number), sd("b", Number), sd("c", Number), sd("d", Number)];
const knobs = [a, b, c, d].map((output) => vary({ name: `${output.name}Knob`, output, range: [0, 10] }));

const under = (holds: Condition): SeqModel =>
  dynamicModel([...knobs, rule({ name: "clear", holds })], { periodMs: 10 });

const away = lang({
  requires: [a, b, c, d],
  logic: ({ a, b, c, d }) => Math.hypot(a - 3.7, b - 6.1, c - 4.4, d - 7.2),
});

export const ball = under(above(away, 0.1));

export const box = under(
  not(
    and(
      ...[above(a, 6.2), below(a, 6.5), above(b, 2.8), below(b, 3.1)],
      ...[above(c, 5.5), below(c, 5.8), above(d, 3.9), below(d, 4.2)],
    ),
  ),
);

/** From most places the margin falls towards a corner, where it stays above 0. */
const slope = lang({
  requires: [a, b, c, d],
  logic: ({ a, b, c, d }) => Math.min(1 + (a + b + c + d) / 10, Math.hypot(a - 6.7, b - 6.1, c - 4.4, d - 7.2) - 0.3),
});

export const decoy = under(above(slope, 0));

const [push, x, v] = [sd("push", Number), sd("x", Number), sd("v", Number)];

/** A cart that must never be at one place with one speed. */
export const cart = dynamicModel(
  [
    vary({ name: "pushes", output: push, range: [-1, 1], everyMs: 1000 }),
    node({
      name: "cart",
      requires: [x.past(1, V(0)), v.past(1, V(0)), push],
      estimates: [x, v],
      logic: ({ x, v, push }) => ({ x: x + 0.1 * v, v: v + 0.1 * push }),
    }),
    rule({ name: "clear", holds: not(and(above(x, 7.3), below(x, 7.32), above(v, -0.51), below(v, -0.5))) }),
  ],
  { periodMs: 100 },
);
