// version-2.mcap holds ticks 5 to 604 of this model, with `drift` omitted and `gain` set to 0.75 from tick 300.
// version-2.json is a snapshot at its end. Every release must open both: change none of the three.
import {
  clock,
  dynamicModel,
  every,
  Hold,
  input,
  node,
  Op,
  param,
  random,
  sd,
  sequence,
  states,
  task,
  typed,
  V,
} from "sd-logic";

class Heading {
  constructor(readonly radians: number) {}
}

export const gain = param("gain", 0.5, { range: [0, 1] });
export const plan = sd("plan", typed());
export const heading = sd("heading", typed<Heading>(), {
  codec: { encode: ({ radians }) => radians, decode: (radians) => new Heading(radians as number) },
});
export const changes = sd("changes", Number);
export const drift = sd("drift", Number);
export const power = sd("power", Number, { unit: "W" });
export const route = sd("route", typed());
export const phase = sd("phase", typed());
const [due, effort] = [sd("due", Boolean), sd("effort", Number)];

const PLANS = [{ stops: [{ x: 1 }] }, { stops: [{ x: 1 }], ranges: Float32Array.of(1, Infinity) }];
const HEADINGS = [new Heading(1), new Heading(1)];

const push = node({
  name: "push",
  requires: [effort.past(2, V(0)), gain, drift],
  estimates: [effort, power],
  logic: ({ effort, gain, drift }) => ({ effort: effort + 1, power: gain * effort + drift }),
});

/** `work` is the task's. */
export const versionTwo = (work = async ({ changes }) => ({ turns: changes })) =>
  dynamicModel(
    [
      input({
        name: "sense",
        requires: [clock],
        estimates: [plan, heading, due],
        read: ({ clock: { tick } }) => ({
          plan: PLANS[Math.floor(tick / 40) % 2],
          heading: HEADINGS[Math.floor(tick / 70) % 2],
          due: tick % 23 === 0,
        }),
      }),
      node({
        name: "count",
        requires: [plan, heading, plan.past(1, Op).as("old"), heading.past(1, Op).as("was"), changes.past(1, V(0))],
        estimates: [changes],
        logic: ({ plan, heading, old, was, changes }) => ({
          changes: changes + Number(plan !== old) + Number(heading !== was),
        }),
      }),
      every(
        3,
        node({
          name: "wander",
          requires: [drift.past(1, V(0)), random],
          estimates: [drift],
          logic: ({ drift, random }) => ({ drift: drift + Math.floor(3 * random.next()) - 1 }),
        }),
      ),
      task({
        name: "router",
        requires: [changes, heading],
        when: due,
        output: route,
        initial: null,
        latencyMs: 300,
        work,
      }),
      states({
        name: "mission",
        output: phase,
        initial: "work",
        otherwise: { power: Hold(0) },
        states: {
          work: {
            resume: true,
            run: sequence({
              name: "job",
              repeat: true,
              steps: [
                { name: "go", run: push, forMs: 900 },
                { name: "wait", forMs: 140 },
              ],
            }),
            exits: [{ afterMs: 620, to: "rest" }],
          },
          rest: { exits: [{ afterMs: 260, to: "work" }] },
        },
      }),
    ],
    { periodMs: 20 },
  );
