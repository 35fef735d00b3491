import { type Machine, sd } from "sd-logic";
import { BALLS } from "./arena.js";
import { phase, pose, score } from "./dimensions.js";

export function statusOf(machine: Machine): string {
  const { x, y } = machine.get(pose);
  const seconds = ((machine.ticks * machine.model.periodMs) / 1000).toFixed(1);
  // These two are local, so they have a value only while their behaviours run.
  const step = machine.history().find(sd("fetch/step", String));
  const attempt = machine.history().find(sd("tries/attempt", Number));
  const doing = [machine.get(phase), step, attempt && `attempt ${attempt}`].filter(Boolean).join(", ");
  return `${seconds} s: ${doing}, at x ${x.toFixed(2)} m, y ${y.toFixed(2)} m, with ${machine.get(score)} of ${BALLS} balls home`;
}
