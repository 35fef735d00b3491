// The simulated world. On a real robot, inputs would read the sensors, and an output with a failSafe would drive the motors.
import { clock, node, Op, random, sd, subsystem, typed, V } from "sd-logic";
import { drawBalls, drawRocks, HOME, isHome, REACH } from "./arena.js";
import * as d from "./dimensions.js";
import { bearing, distance, gapBeside, offset } from "./geometry.js";

export const CAMERA = { range: 2.4, halfAngle: 0.6, noise: 0.01 };
const MOTOR_LAG_MS = 100;
const ARM_MS = 600;
const JAW_MS = 900;
/** How far from the middle of the claw a ball may be caught. */
const CATCH = 0.1;

const velocity = sd("velocity", typed<{ readonly speed: number; readonly turn: number }>());
/** The index of the ball in the claw, or -1. */
const held = sd("held", Number);

const terrain = node({
  name: "terrain",
  requires: [d.rocks.past(1, Op), random],
  estimates: [d.rocks],
  logic: ({ rocks, random }) => ({ rocks: rocks ?? drawRocks(random) }),
});

const wheels = node({
  name: "wheels",
  requires: [
    d.speed.past(1, V(0)),
    d.turn.past(1, V(0)),
    velocity.past(1, V({ speed: 0, turn: 0 })),
    d.pose.past(1, V({ x: HOME.x, y: HOME.y, heading: 0 })),
    clock,
    random,
  ],
  estimates: [velocity, d.pose],
  logic({ speed, turn, velocity: last, pose, clock, random }) {
    const response = 1 - Math.exp(-clock.dtMs / MOTOR_LAG_MS);
    const velocity = {
      speed: last.speed + response * (speed - last.speed),
      turn: last.turn + response * (turn - last.turn),
    };
    const driven = (velocity.speed * clock.dtMs) / 1000;
    // The floor is uneven, so driving turns it a little.
    const heading = pose.heading + (velocity.turn * clock.dtMs) / 1000 + random.normal(0, 0.3) * driven;
    return { velocity, pose: { ...offset(pose, heading, driven), heading } };
  },
});

/** A servo's position, after a move of `step` towards 1 or 0. */
const servo = (at: number, on: boolean, step: number): number => (on ? Math.min(1, at + step) : Math.max(0, at - step));

const claw = node({
  name: "claw",
  requires: [
    d.lowering.past(1, V(false)),
    d.gripping.past(1, V(false)),
    d.arm.past(1, V(0)),
    d.jaw.past(1, V(0)),
    clock,
  ],
  estimates: [d.arm, d.jaw],
  logic: ({ lowering, gripping, arm, jaw, clock }) => ({
    arm: servo(arm, lowering, clock.dtMs / ARM_MS),
    jaw: servo(jaw, gripping, clock.dtMs / JAW_MS),
  }),
});

const physics = node({
  name: "physics",
  requires: [
    d.balls.past(1, Op),
    held.past(1, V(-1)),
    d.jaw.past(1, V(0)).as("jawBefore"),
    d.jaw,
    d.arm,
    d.pose,
    d.rocks,
    d.slip,
    random,
  ],
  estimates: [d.balls, held, d.holding, d.score],
  logic({ balls: before, held: had, jawBefore, jaw, arm, pose, rocks, slip, random }) {
    const lying = before ?? drawBalls(random, rocks);
    const tip = offset(pose, pose.heading, REACH);
    const snaps = jaw === 1 && jawBefore < 1 && arm === 1 && random.next() >= slip;
    const kept = jaw > 0.5 ? had : -1;
    const held = snaps && kept < 0 ? lying.findIndex((ball) => distance(ball, tip) < CATCH) : kept;
    const balls = held < 0 ? lying : lying.with(held, tip);
    return { balls, held, holding: held >= 0, score: balls.filter((ball, i) => i !== held && isHome(ball)).length };
  },
});

const camera = node({
  name: "camera",
  requires: [d.balls, held, d.pose, d.rocks, random],
  estimates: [d.sightings],
  logic({ balls, held, pose, rocks, random }) {
    const seen = balls.filter(
      (ball, i) =>
        i !== held &&
        !isHome(ball) &&
        distance(pose, ball) < CAMERA.range &&
        Math.abs(bearing(pose, ball)) < CAMERA.halfAngle &&
        rocks.every((rock) => gapBeside(pose, ball, rock) > 0),
    );
    const blurred = (at: number): number => random.normal(at, CAMERA.noise);
    return { sightings: seen.map(({ x, y }) => ({ x: blurred(x), y: blurred(y) })) };
  },
});

export const world = subsystem({ name: "world", nodes: [terrain, wheels, claw, physics, camera] });
