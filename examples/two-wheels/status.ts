import type { Machine } from "sd-logic";
import { mode, pose } from "./dimensions.js";
import { distanceFromPath } from "./path.js";

/** One line on where the robot is. */
export function statusOf(machine: Machine): string {
  const at = machine.get(pose);
  const seconds = (machine.ticks * machine.model.periodMs) / 1000;
  const place = `x ${at.x.toFixed(2)} m, y ${at.y.toFixed(2)} m`;
  return `${seconds.toFixed(1)} s: ${machine.get(mode)}, ${place}, ${distanceFromPath(at).toFixed(2)} m off the path`;
}
