import { param, sd, typed } from "sd-logic";
import type { Point } from "./floor.js";

/** One robot's errand: in at one side, some work at a station, and out at the other side. */
export interface Order {
  readonly id: string;
  readonly entrance: Point;
  readonly station: Point;
  readonly exit: Point;
}

export interface Pose extends Point {
  readonly heading: number;
}

export type Phase = "arrive" | "work" | "leave" | "gone";

/** What a robot tells the others. */
export interface Report extends Pose {
  readonly id: string;
  readonly phase: Phase;
}

export const crowd = param("crowd", 300, { range: [0, 500], integer: true });
export const orders = sd("orders", typed<readonly Order[]>());
export const admitted = sd("admitted", Number);
export const robots = sd("robots", typed<readonly Report[]>());

// Each robot has its own of these.
export const order = sd("order", typed<Order>());
export const here = sd("here", typed<Pose>());
export const neighbours = sd("neighbours", typed<readonly Point[]>());
export const phase = sd("phase", typed<Phase>());
export const course = sd("course", Number, { unit: "rad" });
export const turnRate = sd("turnRate", Number, { unit: "rad/s" });
export const speed = sd("speed", Number, { unit: "m/s" });
export const report = sd("report", typed<Report>());
