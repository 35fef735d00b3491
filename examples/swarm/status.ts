import type { Machine } from "sd-logic";
import { admitted, type Phase, robots } from "./dimensions.js";

export function statusOf(machine: Machine): string {
  const all = machine.get(robots);
  const count = (phase: Phase): number => all.filter((robot) => robot.phase === phase).length;
  const seconds = (machine.ticks * machine.model.periodMs) / 1000;
  const gone = machine.get(admitted) - all.length + count("gone");
  return `${seconds.toFixed(0)} s: ${count("arrive")} arriving, ${count("work")} working, ${count("leave")} leaving, ${gone} gone`;
}
