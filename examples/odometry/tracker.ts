// Tracks a wheeled robot from its odometry messages. Nothing here knows whether they are live or from a bag.
import { input, model, node, Op, queue, sd, typed, V } from "sd-logic";

interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** The fields of nav_msgs/msg/Odometry that are used. */
export interface Odometry {
  readonly header: { readonly stamp: { readonly sec: number; readonly nanosec: number } };
  readonly pose: {
    readonly pose: { readonly position: Vector; readonly orientation: Vector & { readonly w: number } };
  };
  readonly twist: { readonly twist: { readonly linear: Vector; readonly angular: Vector } };
}

export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
}

/** One message: when it was measured, in seconds, where the robot believed it was, and how it moved. */
interface Reading extends Pose {
  readonly time: number;
  readonly forward: number;
  readonly left: number;
  readonly turn: number;
}

/** Every message counts towards the track, so they are queued. */
export const odometry = queue<Odometry>({ capacity: 1000 });

const readings = sd("readings", typed<readonly Reading[]>());
const newest = sd("newest", typed<Reading | undefined>());
/** Where the speeds alone put the robot, from its first reported pose. */
export const pose = sd("pose", typed<Pose>());
export const travelled = sd("travelled", Number, { unit: "m" });
/** How far that is from the pose that the robot reports. */
export const drift = sd("drift", Number, { unit: "m" });

function readingOf({ header: { stamp }, pose: { pose }, twist: { twist } }: Odometry): Reading {
  const { x, y, z, w } = pose.orientation;
  return {
    time: stamp.sec + stamp.nanosec / 1e9,
    x: pose.position.x,
    y: pose.position.y,
    heading: Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)),
    forward: twist.linear.x,
    left: twist.linear.y,
    turn: twist.angular.z,
  };
}

const listen = input({
  name: "listen",
  requires: [odometry],
  estimates: [readings],
  read: ({ queue }) => ({ readings: queue.items.map(readingOf) }),
});

function advance({ x, y, heading }: Pose, { forward, left, turn }: Reading, seconds: number): Pose {
  const midway = heading + (turn * seconds) / 2;
  return {
    x: x + (forward * Math.cos(midway) - left * Math.sin(midway)) * seconds,
    y: y + (forward * Math.sin(midway) + left * Math.cos(midway)) * seconds,
    heading: heading + turn * seconds,
  };
}

const reckon = node({
  name: "reckon",
  requires: [readings, newest.past(1, Op), pose.past(1, V({ x: 0, y: 0, heading: 0 })), travelled.past(1, V(0))],
  estimates: [newest, pose, travelled],
  logic({ readings, newest, pose, travelled }) {
    for (const reading of readings) {
      const seconds = newest ? reading.time - newest.time : 0;
      // One that was overtaken on its way is left out.
      if (seconds < 0) continue;
      pose = advance(newest ? pose : reading, reading, seconds);
      travelled += Math.hypot(reading.forward, reading.left) * seconds;
      newest = reading;
    }
    return { newest, pose, travelled };
  },
});

const compare = node({
  name: "compare",
  requires: [pose, newest],
  estimates: [drift],
  logic: ({ pose, newest }) => ({ drift: newest ? Math.hypot(pose.x - newest.x, pose.y - newest.y) : 0 }),
});

export default model([listen, reckon, compare], { periodMs: 20 });
