import { sd, typed } from "sd-logic";

/** In metres. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Pose extends Point {
  readonly heading: number;
}

export type Mode = "follow" | "visit" | "stop";

export const mode = sd("mode", typed<Mode>());
/** Where to go in the visit mode. */
export const destination = sd("destination", typed<Point>());
/** The index of the path's point that the robot has reached. It counts on from lap to lap. */
export const progress = sd("progress", Number);
/** The point of the path to steer for, and how fast to go. */
export const aim = sd("aim", typed<Point>());
export const cruise = sd("cruise", Number, { unit: "m/s" });
export const pose = sd("pose", typed<Pose>());

export const leftTarget = sd("left/target", Number, { unit: "m/s" });
export const leftPower = sd("left/power", Number);
export const leftEncoder = sd("left/encoder", Number, { unit: "m/s" });
export const rightTarget = sd("right/target", Number, { unit: "m/s" });
export const rightPower = sd("right/power", Number);
export const rightEncoder = sd("right/encoder", Number, { unit: "m/s" });
