// Small things that the robot can do. None knows what comes before it or after it.
import { lang, node, parallel, random, type Sd, sequence, V } from "sd-logic";
import { BALLS, HOME, openPoint, REACH } from "./arena.js";
import * as d from "./dimensions.js";
import { cheapest, distance, offset } from "./geometry.js";
import { steer } from "./travel.js";
import { CAMERA } from "./world.js";

/** A node that gives one command. */
const command = <Name extends string, Target extends string, T>(name: Name, target: Sd<Target, T>, value: T) =>
  node({ name, requires: [], estimates: [target.as("value")], logic: () => ({ value }) });

export const spin = command("spin", d.turn, 3);
export const reverse = command("reverse", d.speed, -0.3);
export const open = command("open", d.gripping, false);

/** Of some open places, picks one that is far from where it has looked, and not too far from here. */
export const pickLookout = node({
  name: "pickLookout",
  requires: [d.lookouts.past(1, V([])), d.pose, d.rocks, random],
  estimates: [d.goal, d.lookouts],
  logic({ lookouts, pose, rocks, random }) {
    const places = Array.from({ length: 30 }, () => openPoint(random, rocks, 0.4));
    const goal = cheapest(places, (place) => {
      const novelty = Math.min(1.5 * CAMERA.range, ...[HOME, ...lookouts].map((old) => distance(place, old)));
      return 0.2 * distance(pose, place) - novelty;
    });
    return { goal, lookouts: [...lookouts.slice(-15), goal] };
  },
});

export const pickBall = node({
  name: "pickBall",
  requires: [d.sighting, d.pose],
  estimates: [d.goal],
  logic: ({ sighting, pose }) => ({ goal: sighting ?? { x: pose.x, y: pose.y } }),
});

/** Each ball has its own place at home. */
export const pickPlace = node({
  name: "pickPlace",
  requires: [d.score],
  estimates: [d.goal],
  logic: ({ score }) => ({ goal: offset(HOME, (2 * Math.PI * score) / BALLS, 0.25) }),
});

/** Brings the claw over the goal. */
export const creep = node({
  name: "creep",
  requires: [d.pose, d.goal],
  estimates: [d.speed, d.turn],
  logic: ({ pose, goal }) => steer(pose, goal, Math.min(0.5, 3 * (distance(pose, goal) - REACH))),
});

export const linedUp = lang({
  requires: [d.pose, d.goal.past(1, V(HOME))],
  logic: ({ pose, goal }) => distance(offset(pose, pose.heading, REACH), goal) < 0.03,
});

const armIsDown = lang({ requires: [d.arm], logic: ({ arm }) => arm === 1 });

/** It finishes only with a ball in the claw. */
export const grab = parallel({
  name: "grab",
  ends: "all",
  nodes: [
    command("lower", d.lowering, true),
    sequence({ name: "reach", steps: [{ name: "wait", until: armIsDown }] }),
    sequence({ name: "grip", steps: [{ name: "close", run: command("close", d.gripping, true), until: d.holding }] }),
  ],
});
