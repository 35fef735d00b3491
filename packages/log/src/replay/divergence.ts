import { inspect } from "node:util";
import { ABSENT } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import type { LogHeader } from "../format/header.js";
import type { Difference } from "./difference.js";

/** A value on one line. Unlike JSON, this tells -0 from 0 and NaN from null. */
export function showValue(value: unknown): string {
  if (value === ABSENT) return "no value";
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 12, maxStringLength: 200 });
}

interface Place {
  readonly tick: number;
  readonly node: string;
  readonly sd: string;
}

/** A new name alone changes a node's results, which is easy to overlook. */
function renaming({ node, sd }: Place, { nodes }: LogHeader): string {
  const writers = nodes.filter(({ estimates }) => estimates.includes(sd));
  const [only] = writers;
  if (writers.length !== 1 || only?.role !== "logic" || only.name === node) return "";
  return ` That came from ${only.name}, and a node's name picks its random numbers.`;
}

export function divergence(place: Place, { path, expected, actual }: Difference, header: LogHeader): SdError {
  const { tick, node, sd } = place;
  const gives = `${node} gives "${sd}"${path && ` at ${path}`} as ${showValue(actual)}`;
  return new SdError(
    `Replay_diverged: on tick ${tick}, ${gives}, but the log has ${showValue(expected)}.${renaming(place, header)}`,
    place,
  );
}
