// The error for a value that is not the log's, with its likely cause.
import { inspect } from "node:util";
import { ABSENT, type Step } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { engineName } from "../format/engine-name.js";
import type { LogHeader } from "../format/header.js";
import type { Difference } from "./difference.js";
import { withLoggedRounding } from "./rounding.js";

/** A value on one line. Unlike JSON, this tells -0 from 0 and NaN from null. */
export function showValue(value: unknown): string {
  if (value === ABSENT) return "no value";
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 12, maxStringLength: 200 });
}

/** Why a value may differ though its node's code has not changed. Each of these is easy to overlook. */
function hintOf({ name, requires }: Step, sd: string, { expected, actual }: Difference, log: Origin): string {
  const { header, follow } = log;
  const [writer, other] = header.nodes.filter(({ estimates }) => estimates.includes(sd));
  if (writer?.role === "input" && writer.origin !== "task" && !other)
    return ` That came from the input ${writer.name}. Replay the log on a model that takes "${sd}" from an input.`;
  if (writer && !other && writer.name !== name && requires.some(({ key }) => key === "random"))
    return ` That came from ${writer.name}, and a node's name picks its random numbers.`;
  if (header.engine === engineName() || typeof expected !== "number") return "";
  const source = header.engine ? `The log is from ${header.engine}` : "The log does not name its engine";
  if (
    !follow &&
    Object.is(
      withLoggedRounding(expected, actual, () => 1),
      expected,
    )
  )
    return ` ${source}, and another engine may round otherwise. Give --follow, or follow: true.`;
  const omitted = header.dimensions.find((dimension) => dimension.omitted && !dimension.internal);
  return follow && omitted
    ? ` ${source}, whose rounding cannot be followed in what it omits, such as "${omitted.name}".`
    : "";
}

/** The log that a replay compares with, and whether it follows that log's rounding. */
interface Origin {
  readonly header: LogHeader;
  readonly follow?: boolean | undefined;
}

export function divergence(tick: number, step: Step, sd: string, difference: Difference, log: Origin): SdError {
  const { path, expected, actual } = difference;
  const gives = `${step.name} gives "${sd}"${path && ` at ${path}`} as ${showValue(actual)}`;
  return new SdError(
    `Replay_diverged: on tick ${tick}, ${gives}, but the log has ${showValue(expected)}.${hintOf(step, sd, difference, log)}`,
    { tick, node: step.name, sd },
  );
}
