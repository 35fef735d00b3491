// Small things that the robot can do. None knows what comes before it or after it.
import { lang, node, random, sequence, V } from "sd-logic";
import { BALLS, HOME, openPoint, REACH } from "./arena.js";
import * as d from "./dimensions.js";
import { cheapest, distance, offset, type Point } from "./geometry.js";
import { steer } from "./travel.js";
import { CAMERA } from "./world.js";

export const spin = node({ name: "spin", requires: [], estimates: [d.turn], logic: () => ({ turn: 3 }) });
export const open = node({ name: "open", requires: [], estimates: [d.gripping], logic: () => ({ gripping: false }) });

/** Open places to look from. Each is far from all before it, but not too far from the last. */
export const lookouts = lang({
  name: "lookouts",
  requires: [d.pose, d.rocks, random],
  logic({ pose, rocks, random }) {
    const chosen: Point[] = [pose];
    const cost = (place: Point) =>
      0.2 * distance(chosen.at(-1) ?? pose, place) -
      Math.min(CAMERA.range, ...chosen.map((old) => distance(place, old)));
    const places = Array.from({ length: 60 }, () => openPoint(random, rocks, 0.4));
    while (chosen.length <= 12) chosen.push(cheapest(places, cost));
    return chosen.slice(1);
  },
});

export const remember = node({
  name: "remember",
  requires: [d.found.past(1, V([])), d.sightings],
  estimates: [d.found],
  logic: ({ found, sightings }) => ({
    found: [...found, ...sightings.filter((ball) => found.every((old) => distance(ball, old) > 0.1))],
  }),
});

/** Each ball has its own place at home. */
export const nextPlace = node({
  name: "nextPlace",
  requires: [d.score],
  estimates: [d.place],
  logic: ({ score }) => ({ place: offset(HOME, (2 * Math.PI * score) / BALLS, 0.25) }),
});

/** Brings the claw over the goal. */
export const creep = node({
  name: "creep",
  requires: [d.pose, d.goal],
  estimates: [d.speed, d.turn],
  logic: ({ pose, goal }) => steer(pose, goal, Math.min(0.5, 3 * (distance(pose, goal) - REACH))),
});

export const linedUp = lang({
  name: "linedUp",
  requires: [d.pose, d.goal],
  logic: ({ pose, goal }) => distance(offset(pose, pose.heading, REACH), goal) < 0.03,
});

const clamp = node({
  name: "clamp",
  requires: [],
  estimates: [d.lowering, d.gripping],
  logic: () => ({ lowering: true, gripping: true }),
});
const jawOpen = lang({ name: "jawOpen", requires: [d.jaw], logic: ({ jaw }) => jaw === 0 });
const missed = lang({
  name: "missed",
  requires: [d.jaw, d.holding],
  logic: ({ jaw, holding }) => jaw === 1 && !holding,
});

/** It succeeds with a ball in the claw, and fails if the jaw shuts on nothing. */
export const grab = sequence({
  name: "grab",
  steps: [
    { name: "open", run: open, until: jawOpen },
    { name: "close", run: clamp, until: d.holding, failWhen: missed },
  ],
});
