import { inspect } from "node:util";
import { ABSENT, type Step } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import type { LogHeader } from "../format/header.js";
import type { Difference } from "./difference.js";

/** A value on one line. Unlike JSON, this tells -0 from 0 and NaN from null. */
export function showValue(value: unknown): string {
  if (value === ABSENT) return "no value";
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 12, maxStringLength: 200 });
}

/** A new name alone changes a node's random numbers, which is easy to overlook. */
function renaming({ name, requires }: Step, sd: string, { nodes }: LogHeader): string {
  const [writer, other] = nodes.filter(({ estimates }) => estimates.includes(sd));
  if (!writer || other || writer.name === name || !requires.some(({ key }) => key === "random")) return "";
  return ` That came from ${writer.name}, and a node's name picks its random numbers.`;
}

export function divergence(tick: number, step: Step, sd: string, difference: Difference, header: LogHeader): SdError {
  const { path, expected, actual } = difference;
  const gives = `${step.name} gives "${sd}"${path && ` at ${path}`} as ${showValue(actual)}`;
  return new SdError(
    `Replay_diverged: on tick ${tick}, ${gives}, but the log has ${showValue(expected)}.${renaming(step, sd, header)}`,
    { tick, node: step.name, sd },
  );
}
