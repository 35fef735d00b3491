import type { Machine } from "sd-logic";
import { BALLS } from "./arena.js";
import { phase, pose, score } from "./dimensions.js";

export function statusOf(machine: Machine): string {
  const { x, y } = machine.get(pose);
  const seconds = ((machine.ticks * machine.model.periodMs) / 1000).toFixed(1);
  return `${seconds} s: ${machine.get(phase)}, at x ${x.toFixed(2)} m, y ${y.toFixed(2)} m, with ${machine.get(score)} of ${BALLS} balls home`;
}
