// version-1.mcap holds ticks 3 to 14 of this model. Every release must replay it: change neither.
import { choose, clock, dynamicModel, every, input, node, Op, output, random, sd, typed, V } from "sd-logic";

class Heading {
  constructor(readonly radians: number) {}
}

export const reading = sd("reading", typed());
export const heading = sd("heading", typed<Heading>(), {
  codec: { encode: ({ radians }) => radians, decode: (radians) => new Heading(radians as number) },
});
export const total = sd("total", Number, { unit: "m" });
const even = sd("even", Boolean);
const echo = sd("echo", typed());
const scratch = sd("scratch", Number);

export const READINGS = [
  { x: 1.5, seen: [] },
  { x: NaN, seen: [{ id: 1 }] },
  [Infinity, -Infinity, -0, undefined, null],
  2n ** 64n,
  Float32Array.of(0.1, NaN),
  new Map([["when", new Date(1e12)]]),
  new Set(["é", { $: "text" }]),
  undefined,
];

export default dynamicModel(
  [
    input({
      name: "sense",
      requires: [clock],
      estimates: [reading, heading],
      read: ({ clock }) => ({ reading: READINGS[clock.tick % READINGS.length], heading: new Heading(Math.random()) }),
    }),
    node({
      name: "parity",
      requires: [clock],
      estimates: [even, scratch],
      logic: ({ clock }) => ({ even: clock.tick % 2 === 0, scratch: clock.timeMs }),
    }),
    every(
      2,
      node({
        name: "add",
        requires: [total.past(2, V(0)), heading, scratch, random],
        estimates: [total],
        logic: ({ total, heading, scratch, random }) => ({ total: total + heading.radians + scratch * random.next() }),
      }),
    ),
    choose({
      name: "mode",
      by: even,
      cases: {
        true: node({
          name: "now",
          requires: [reading],
          estimates: [echo],
          logic: ({ reading }) => ({ echo: reading }),
        }),
        false: node({
          name: "late",
          requires: [reading.past(3, Op)],
          estimates: [echo],
          logic: ({ reading }) => ({ echo: reading }),
        }),
      },
    }),
    output({ name: "drive", requires: [total], write() {} }),
  ],
  { periodMs: 12.5 },
);
