// A search knows each value as a place from 0 to 1.
import type { Axis } from "../cases/grid.js";
import { clamp } from "./draws.js";

/** The nearest place that stands for a value. Where there are only so many `levels`, it is the middle of one's share. */
export const snapped = (place: number, levels: number): number =>
  levels === Infinity ? clamp(place) : (clamp(Math.floor(place * levels), 0, levels - 1) + 0.5) / levels;

/** Whether neighbouring places give values that are alike. A search sorts its lists of numbers. */
export const isOrdered = ({ values }: Axis): boolean => typeof values[0] === "number";
