import { inspect } from "node:util";
import { ABSENT } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import type { Difference } from "./difference.js";

/** A value on one line. Unlike JSON, this tells -0 from 0 and NaN from null. */
export function showValue(value: unknown): string {
  if (value === ABSENT) return "no value";
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 12, maxStringLength: 200 });
}

export function divergence(tick: number, node: string, sd: string, { path, expected, actual }: Difference): SdError {
  const place = `"${sd}"${path && ` at ${path}`}`;
  return new SdError(
    `Replay_diverged: on tick ${tick}, ${node} gives ${place} as ${showValue(actual)}, but the log has ${showValue(expected)}.`,
    { tick, node, sd },
  );
}
