// Who races whom. The first contestant of each race is its baseline.
import { ringOfRows, tunedLoop, writtenOut } from "./contestants/by-hand.js";
import { library } from "./contestants/library.js";
import { reactor } from "./contestants/reactor.js";
import { tutorial, tutorialByHand } from "./contestants/tutorial.js";
import { xstateActions, xstateOneAction } from "./contestants/xstate.js";
import type { Race } from "./race.js";

export const UNSAFE = '`"unsafe"`';
export const SAFE = '`"safe"`';
export const COUNTED = `${SAFE}, keys counted on each tick`;
const RUN = `${SAFE}, by a flat-out \`run\``;
const INTERPRETED = `${SAFE}, interpreted`;

export const numbersRace = (nodes: number): Race => ({
  contestants: [
    writtenOut({ nodes }),
    tunedLoop({ nodes }),
    library(UNSAFE, { nodes, safety: "unsafe" }),
    library(SAFE, { nodes }),
    library(RUN, { nodes, run: true }),
    library(COUNTED, { nodes, indirect: true }),
    library(`${UNSAFE}, interpreted`, { nodes, safety: "unsafe", interpreted: true }),
    library(INTERPRETED, { nodes, interpreted: true }),
    library('`"warnings"`', { nodes, safety: "warnings" }),
  ],
});

export const rivalsRace = (nodes: number): Race => ({
  contestants: [library(SAFE, { nodes }), xstateActions({ nodes }), reactor({ nodes }), xstateOneAction({ nodes })],
});

export const objectsRace = (nodes: number): Race => ({
  contestants: [
    writtenOut({ nodes, objects: true }),
    library(UNSAFE, { nodes, objects: true, safety: "unsafe" }),
    library(SAFE, { nodes, objects: true }),
  ],
});

export const depthRace = (nodes: number, depth: number): Race => ({
  depth,
  contestants: [ringOfRows({ nodes, depth }), library(SAFE, { nodes, depth })],
});

export const tutorialRace = (): Race => ({
  contestants: [
    tutorialByHand,
    tutorial(SAFE),
    tutorial(RUN, { run: true }),
    tutorial(INTERPRETED, { interpreted: true }),
  ],
});
