// The simulated hardware. On a real robot, an input would read the sensors and an output would set the power.
import { clock, node, random, sd, typed, V } from "sd-logic";
import { leftEncoder, leftPower, type Pose, pose, rightEncoder, rightPower } from "./dimensions.js";

/** The distance between the wheels, in metres. */
export const AXLE = 0.3;

/** Off the path, and facing the wrong way. */
const START: Pose = { x: -0.2, y: -1.2, heading: Math.PI };

/** Metres a second at full power. The left motor is the weaker, which its controller must make up for. */
const TOP_SPEED = { left: 1.7, right: 2.1 };
const MOTOR_LAG_MS = 150;
const ENCODER_NOISE = 0.02;

const speeds = sd("speeds", typed<{ left: number; right: number }>(), { unit: "m/s" });

export const body = node({
  name: "body",
  requires: [
    leftPower.past(1, V(0)).as("leftPower"),
    rightPower.past(1, V(0)).as("rightPower"),
    speeds.past(1, V({ left: 0, right: 0 })),
    pose.past(1, V(START)),
    clock,
    random,
  ],
  estimates: [speeds, pose, leftEncoder.as("leftEncoder"), rightEncoder.as("rightEncoder")],
  logic({ leftPower, rightPower, speeds, pose, clock, random }) {
    const response = 1 - Math.exp(-clock.dtMs / MOTOR_LAG_MS);
    const left = speeds.left + response * (leftPower * TOP_SPEED.left - speeds.left);
    const right = speeds.right + response * (rightPower * TOP_SPEED.right - speeds.right);
    const seconds = clock.dtMs / 1000;
    const driven = ((left + right) / 2) * seconds;
    const heading = pose.heading + ((right - left) / AXLE) * seconds;
    return {
      speeds: { left, right },
      pose: { x: pose.x + driven * Math.cos(heading), y: pose.y + driven * Math.sin(heading), heading },
      leftEncoder: random.normal(left, ENCODER_NOISE),
      rightEncoder: random.normal(right, ENCODER_NOISE),
    };
  },
});
