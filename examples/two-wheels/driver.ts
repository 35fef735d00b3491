// Turns the mode into a target speed for each wheel.
import { choose, node } from "sd-logic";
import { AXLE } from "./body.js";
import { aim, cruise, destination, leftTarget, mode, type Point, type Pose, pose, rightTarget } from "./dimensions.js";
import { distance } from "./path.js";

/** Radians a second for each radian off course. */
const STEERING = 4;
/** In metres. */
const CLOSE_ENOUGH = 0.05;
const STILL = { left: 0, right: 0 };

/** The wheel speeds that lead to `goal`. The further it is to one side, the more the robot turns on the spot. */
function steer(from: Pose, goal: Point, speed: number): typeof STILL {
  const bearing = Math.atan2(goal.y - from.y, goal.x - from.x) - from.heading;
  const offCourse = Math.atan2(Math.sin(bearing), Math.cos(bearing));
  const forward = speed * Math.max(0, Math.cos(offCourse));
  const sideways = (STEERING * Math.max(-1, Math.min(offCourse, 1)) * AXLE) / 2;
  return { left: forward - sideways, right: forward + sideways };
}

const left = leftTarget.as("left");
const right = rightTarget.as("right");

export const driver = choose({
  name: "driver",
  by: mode,
  cases: {
    follow: node({
      name: "follow",
      requires: [pose, aim, cruise],
      estimates: [left, right],
      logic: ({ pose, aim, cruise }) => steer(pose, aim, cruise),
    }),
    visit: node({
      name: "visit",
      requires: [pose, destination],
      estimates: [left, right],
      logic({ pose, destination }) {
        const remaining = distance(pose, destination);
        return remaining < CLOSE_ENOUGH ? STILL : steer(pose, destination, Math.min(1, 1.5 * remaining));
      },
    }),
    stop: node({ name: "stop", requires: [], estimates: [left, right], logic: () => STILL }),
  },
});
