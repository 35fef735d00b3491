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
/** Where the camera sees balls that are not at home. */
export const sightings = sd("sightings", typed<readonly Point[]>());
/** From 0, which is up, to 1, which is down. */
export const arm = sd("arm", Number, { range: [0, 1] });
/** From 0, which is open, to 1, which is shut. */
export const jaw = sd("jaw", Number, { range: [0, 1] });
export const holding = sd("holding", Boolean);

// What it decides.
export type Phase = "search" | "collect" | "parked" | "stopped";
export const phase = sd("phase", typed<Phase>());
/** Where the search has seen balls. */
export const found = sd("found", typed<readonly Point[]>());
/** The current item of a loop: a place to look from, or a ball. */
export const goal = sd("goal", typed<Point>());
/** Where the next ball belongs. */
export const place = sd("place", typed<Point>());
export const route = sd("route", typed<readonly Point[]>());

// What it commands.
export const speed = sd("speed", Number, { unit: "m/s", range: [-1.5, 1.5] });
export const turn = sd("turn", Number, { unit: "rad/s", range: [-4, 4] });
export const lowering = sd("lowering", Boolean);
export const gripping = sd("gripping", Boolean);

export const cruise = param("cruise", 1, { unit: "m/s", range: [0.2, 1.5] });
/** How often it grabs at one ball before it goes on to the next. */
export const attempts = param("attempts", 3, { range: [1, 10], integer: true });
/** The chance that the claw misses a ball. */
export const slip = param("slip", 0.15, { range: [0, 1] });
