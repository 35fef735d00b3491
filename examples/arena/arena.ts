// The floor, and how a seed furnishes it.
import type { Random } from "sd-logic";
import { type Disc, distance, type Point } from "./geometry.js";

export const WIDTH = 8;
export const HEIGHT = 4.5;
export const HOME: Disc = { x: 0.9, y: 0.9, radius: 0.6 };
export const BALLS = 3;
export const ROBOT_RADIUS = 0.16;
/** From the robot's centre to the middle of its claw. */
export const REACH = 0.27;

const ROCKS = 8;
/** The least room between two rocks, so that the robot can reach every part of the floor. */
const PASSAGE = 0.8;

/** How far `point` is from the nearest wall or rock. */
export const roomAt = (point: Point, rocks: readonly Disc[]): number =>
  rocks.reduce(
    (least, rock) => Math.min(least, distance(point, rock) - rock.radius),
    Math.min(point.x, WIDTH - point.x, point.y, HEIGHT - point.y),
  );

export const isHome = (point: Point): boolean => distance(point, HOME) < HOME.radius;

/** A point with at least `room` around it. */
export function openPoint(random: Random, rocks: readonly Disc[], room: number): Point {
  for (;;) {
    const point = { x: random.range(0, WIDTH), y: random.range(0, HEIGHT) };
    if (roomAt(point, rocks) >= room) return point;
  }
}

export function drawRocks(random: Random): Disc[] {
  const rocks: Disc[] = [];
  // The floor may fill up with fewer.
  for (let tries = 0; tries < 300 && rocks.length < ROCKS; tries++) {
    const rock = { x: random.range(0, WIDTH), y: random.range(0, HEIGHT), radius: random.range(0.2, 0.55) };
    if (roomAt(rock, [HOME, ...rocks]) >= rock.radius + PASSAGE) rocks.push(rock);
  }
  return rocks;
}

export function drawBalls(random: Random, rocks: readonly Disc[]): Point[] {
  const balls: Point[] = [];
  while (balls.length < BALLS) {
    const ball = openPoint(random, rocks, 0.4);
    if (distance(ball, HOME) > 2 && balls.every((other) => distance(ball, other) > 0.8)) balls.push(ball);
  }
  return balls;
}
