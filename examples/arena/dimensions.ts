import { param, sd, typed } from "sd-logic";
import type { Disc, Point, Pose } from "./geometry.js";

// The world. The robot has a map of the rocks and knows its pose, but has to look for the balls.
export const rocks = sd("rocks", typed<readonly Disc[]>());
export const balls = sd("balls", typed<readonly Point[]>());
export const pose = sd("pose", typed<Pose>());
/** How many balls lie at home. */
export const score = sd("score", Number);

// What it senses.
export const emergency = sd("emergency", Boolean);
/** Where the camera sees the nearest ball that is not at home. */
export const sighting = sd("sighting", typed<Point | undefined>());
/** From 0, which is up, to 1, which is down. */
export const arm = sd("arm", Number, { range: [0, 1] });
/** From 0, which is open, to 1, which is shut. */
export const jaw = sd("jaw", Number, { range: [0, 1] });
export const holding = sd("holding", Boolean);

// What it decides.
export type Phase = "search" | "fetch" | "giveUp" | "deliver" | "parked" | "stopped";
export const phase = sd("phase", typed<Phase>());
export const goal = sd("goal", typed<Point>());
export const route = sd("route", typed<readonly Point[]>());
/** The last places that it set out to look from. */
export const lookouts = sd("lookouts", typed<readonly Point[]>());

// What it commands.
export const speed = sd("speed", Number, { unit: "m/s", range: [-1.5, 1.5] });
export const turn = sd("turn", Number, { unit: "rad/s", range: [-4, 4] });
export const lowering = sd("lowering", Boolean);
export const gripping = sd("gripping", Boolean);

export const cruise = param("cruise", 1, { unit: "m/s", range: [0.2, 1.5] });
/** How long it tries for one ball. */
export const patience = param("patience", 8000, { unit: "ms", range: [1000, 60_000] });
/** The chance that the claw misses a ball. */
export const slip = param("slip", 0.15, { range: [0, 1] });
