import { expect, test } from "vitest";
import { pairsOf } from "./pairs.js";

const moving = (name) => ({ name, traces: [{ stride: 1, ticks: [0, 1], levels: [0, 1] }] });
const found = (...names) => pairsOf(names.map(moving)).map(({ x, y }) => [x.name, y.name]);

test.each([
  ["x", "y"],
  ["pose.x", "pose.y"],
  ["box/x", "box/y"],
  ["x_true", "y_true"],
  ["goalX", "goalY"],
  ["px", "py"],
  ["gps.east", "gps.north"],
  ["position[0]", "position[1]"],
])("%s and %s make a track", (x, y) => expect(found("speed", y, x)).toEqual([[x, y]]));

test.each([
  ["max", "may"],
  ["wheels[0]", "wheels[1]"],
  ["beacons[0].x", "beacons[0].y"],
  ["ekf/covariance.heading.x", "ekf/covariance.heading.y"],
])("%s and %s do not", (x, y) => expect(found(x, y)).toEqual([]));
