// What the robot does, and when.
import { firstOf, forEach, instance, lang, parallel, retry, sequence, states, V } from "sd-logic";
import { BALLS } from "./arena.js";
import { attempts, found, goal, phase, place, score } from "./dimensions.js";
import type { Planner } from "./route.js";
import { creep, grab, linedUp, lookouts, open, remember, spin } from "./skills.js";
import { travelWith, within } from "./travel.js";

const known = found.past(1, V([]));
const allFound = lang({
  name: "allFound",
  requires: [known, score],
  logic: ({ found, score }) => found.length + score >= BALLS,
});
export const allHome = lang({ name: "allHome", requires: [score], logic: ({ score }) => score === BALLS });

export function missionWith(planner: Planner) {
  const travel = travelWith(planner);

  const visit = sequence({
    name: "visit",
    steps: [
      { name: "go", run: travel },
      { name: "look", run: spin, forMs: 2000 },
    ],
  });
  const tour = forEach({ name: "tour", of: lookouts, item: goal, run: visit });

  const approach = sequence({
    name: "approach",
    steps: [
      { name: "go", run: travel, until: within("near", 0.55) },
      { name: "creep", run: creep, until: linedUp, timeoutMs: 5000 },
    ],
  });
  const fetch = sequence({
    name: "fetch",
    steps: [
      { name: "reach", run: approach },
      { name: "grab", run: retry({ name: "tries", run: grab, attempts }) },
      { name: "carry", run: instance(approach, { bind: { goal: place } }) },
      { name: "drop", run: open, forMs: 600 },
    ],
  });
  // A ball that it gives up on is found again by the next search.
  const ball = firstOf({
    name: "ball",
    steps: [
      { name: "try", run: fetch },
      { name: "giveUp", run: open, forMs: 900 },
    ],
  });

  return states({
    name: "mission",
    output: phase,
    initial: "search",
    otherwise: { found: [] },
    exits: [{ when: allHome, to: "parked" }],
    states: {
      search: {
        run: parallel({ name: "survey", nodes: [remember, tour], ends: "all" }),
        exits: [
          { when: allFound, to: "collect" },
          { done: true, to: "search" },
          { failed: true, to: "search" },
        ],
      },
      collect: {
        run: forEach({ name: "each", of: known, item: goal, run: ball }),
        exits: [{ done: true, to: "search" }],
      },
      parked: {},
    },
  });
}
