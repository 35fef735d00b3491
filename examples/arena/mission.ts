// What the robot does, and when.
import { Hold, lang, sequence, states } from "sd-logic";
import { BALLS, HOME } from "./arena.js";
import { patience, phase, score, sighting } from "./dimensions.js";
import type { Planner } from "./route.js";
import { creep, grab, linedUp, open, pickBall, pickLookout, pickPlace, reverse, spin } from "./skills.js";
import { travelWith, within } from "./travel.js";

const seesBall = lang({ requires: [sighting], logic: ({ sighting }) => sighting !== undefined });
export const allHome = lang({ requires: [score], logic: ({ score }) => score === BALLS });

/** Longer than any journey. It is reached only if the planner fails, and then the state starts again. */
const JOURNEY_MS = 30_000;

export function missionWith(planner: Planner) {
  const travel = travelWith(planner);

  const search = sequence({
    name: "search",
    steps: [
      { name: "pick", run: pickLookout, forMs: 0 },
      { name: "go", run: travel },
      { name: "look", run: spin, forMs: 2000 },
    ],
  });

  const fetch = sequence({
    name: "fetch",
    steps: [
      { name: "pick", run: pickBall, forMs: 0 },
      { name: "go", run: travel, until: within(0.55) },
      { name: "creep", run: creep, until: linedUp, forMs: 3000 },
      { name: "settle", forMs: 200 },
      { name: "grab", run: grab },
    ],
  });

  const deliver = sequence({
    name: "deliver",
    steps: [
      { name: "pick", run: pickPlace, forMs: 0 },
      { name: "go", run: travel, until: within(0.55) },
      { name: "creep", run: creep, until: linedUp, forMs: 3000 },
      { name: "drop", run: open, forMs: 600 },
    ],
  });

  const giveUp = sequence({
    name: "giveUp",
    steps: [
      { name: "open", run: open, forMs: 900 },
      { name: "back", run: reverse, forMs: 500 },
    ],
  });

  return states({
    name: "mission",
    output: phase,
    initial: "search",
    otherwise: { goal: Hold(HOME), lookouts: Hold([]) },
    exits: [{ when: allHome, to: "parked" }],
    states: {
      search: {
        run: search,
        exits: [
          { when: seesBall, to: "fetch" },
          { done: true, to: "search" },
          { afterMs: JOURNEY_MS, to: "search" },
        ],
      },
      fetch: {
        run: fetch,
        exits: [
          { done: true, to: "deliver" },
          { afterMs: patience, to: "giveUp" },
        ],
      },
      giveUp: { run: giveUp, exits: [{ done: true, to: "search" }] },
      deliver: {
        run: deliver,
        exits: [
          { done: true, to: "search" },
          { afterMs: JOURNEY_MS, to: "deliver" },
        ],
      },
      parked: {},
    },
  });
}
