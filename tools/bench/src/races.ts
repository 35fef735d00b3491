// Who races whom. The first contestant of each race is its baseline.
import { freezing, ringOfRows, tunedLoop, writtenOut } from "./contestants/by-hand.js";
import { library } from "./contestants/library.js";
import { bitEcs, crowd, membersByHand, robotAlone, robots } from "./contestants/members.js";
import { reactor } from "./contestants/reactor.js";
import { ring, xstateRing } from "./contestants/ring.js";
import { tutorial, tutorialByHand } from "./contestants/tutorial.js";
import { windowedRule } from "./contestants/window.js";
import { xstateActions, xstateOneAction } from "./contestants/xstate.js";
import type { Race } from "./race.js";

const UNSAFE = '`"unsafe"`';
export const SAFE = '`"safe"`';
const RUN = `${SAFE}, by a flat-out \`run\``;
const INTERPRETED = `${SAFE}, interpreted`;

export const numbersRace = (nodes: number): Race => ({
  contestants: [
    writtenOut({ nodes }),
    tunedLoop({ nodes }),
    library(UNSAFE, { nodes, safety: "unsafe" }),
    library(SAFE, { nodes }),
    library(RUN, { nodes, run: true }),
  ],
});

/** The short chain, written and run in the ways that the quickest path might miss. */
export function mannersRace(nodes: number): Race {
  const chain = { nodes, short: true };
  return {
    contestants: [
      writtenOut(chain),
      library(SAFE, chain),
      library(`${SAFE}, results through a variable and a conditional`, { ...chain, indirect: true }),
      library(`${SAFE}, returning one of two objects`, { ...chain, branching: true }),
      library(INTERPRETED, { ...chain, interpreted: true }),
      library('`"warnings"`', { ...chain, safety: "warnings" }),
      library('`"strict"`', { ...chain, safety: "strict" }),
    ],
  };
}

/** Each state lasts `stay` ticks. */
export const statesRace = (stay: number): Race => ({
  contestants: [ring(2, stay), ring(100, stay), xstateRing(100, stay)],
});

export const rivalsRace = (nodes: number): Race => ({
  contestants: [library(SAFE, { nodes }), xstateActions({ nodes }), reactor({ nodes }), xstateOneAction({ nodes })],
});

export function objectsRace(nodes: number): Race {
  const chain = { nodes, short: true, objects: true };
  return {
    contestants: [
      freezing(chain),
      library(SAFE, chain),
      writtenOut(chain),
      library(UNSAFE, { ...chain, safety: "unsafe" }),
    ],
  };
}

export const depthRace = (nodes: number, depth: number): Race => ({
  depth,
  contestants: [ringOfRows({ nodes, depth }), library(SAFE, { nodes, depth })],
});

/** Each has run past its window before it is timed. */
export const rulesRace = (windows: readonly number[]): Race => ({
  depth: Math.max(...windows),
  contestants: windows.map(windowedRule),
});

export const tutorialRace = (): Race => ({
  contestants: [
    tutorialByHand,
    tutorial(SAFE),
    tutorial(RUN, { run: true }),
    tutorial(INTERPRETED, { interpreted: true }),
  ],
});

export const membersRace = (count: number): Race => ({
  contestants: [
    membersByHand(count),
    crowd(SAFE, { count }),
    crowd(UNSAFE, { count, safety: "unsafe" }),
    bitEcs(count),
  ],
});

export const robotsRace = (count: number): Race => ({ contestants: [robotAlone, robots(count)] });
