// Checks and stores what a step returns. Generated code must behave as this does.
import { judge } from "../dimension/checks.js";
import { isPromise } from "../dimension/kind.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { describe, isObject } from "../errors/arguments.js";
import { asyncLogic, extraSd, missingSd } from "../errors/messages.js";
import type { Frame, WritableFrame } from "../lang/frame.js";
import type { Step } from "./step.js";

/** Reports a result whose keys are not the step's, and returns the keys that it has. */
export function checkKeys(frame: Frame, { name, role, results }: Step, result: unknown): readonly string[] {
  const keys = isObject(result) ? Object.keys(result) : [];
  // An object with just the right keys is good, whatever else it may be.
  const counted = keys.length > 0 && keys.length === results.length;
  if (counted && results.every(({ key }, i) => key === keys[i] || keys.includes(key))) return keys;
  if (isPromise(result)) {
    frame.report(asyncLogic(name), name);
    return [];
  }
  if (role === "output") return [];
  if (result === null || (result !== undefined && !isObject(result) && results.length > 0)) {
    const sd = results[0]?.sd.name;
    const fix = sd === undefined ? "Return nothing" : `Return an object with "${sd}"`;
    frame.report(
      `${sd === undefined ? "Invalid_value" : "Missing_sd"}: ${name} returns ${describe(result)}. ${fix}.`,
      name,
      sd,
    );
    return [];
  }
  const extra = new Set(keys);
  for (const { key, sd } of results) if (!extra.delete(key)) frame.report(missingSd(name, sd.name), name, sd.name);
  for (const key of extra) frame.report(extraSd(name, key), name, key);
  return keys;
}

/**
 * Whether a step's keys are counted on all its runs. With none there is nothing to count, and a key that every
 * object inherits would never seem missing.
 */
export const alwaysCounted = ({ results }: Step): boolean => !results[0] || results.some(({ key }) => key in {});

/** Calls `checkKeys` only if a key is missing. */
export function checkMissing(frame: Frame, step: Step, result: unknown): readonly string[] | undefined {
  const whole = isObject(result) && step.results.every(({ key }) => key in result);
  return whole ? undefined : checkKeys(frame, step, result);
}

/** Checks, converts, copies and freezes a value on its way into the state. */
export function admit(frame: Frame, { name }: Step, sd: AnySd, given: unknown): unknown {
  const { copy, internal } = declarationOf(sd);
  if (internal) return given;
  const report = (fault: string): void =>
    frame.report(
      `Invalid_value: ${name} returns a bad "${sd.name}" (${fault}). Correct the value, or the dimension's kind.`,
      name,
      sd.name,
    );
  const value = frame.settings.safety === "unsafe" ? given : judge(frame.checksOf(sd), given, report);
  return frame.protect(copy ? copy(value) : value);
}

/** Stores a step's result. `counted` looks for extra keys too. machine/compile.ts writes the same thing as straight code. */
export function settle(step: Step, result: unknown, frame: WritableFrame, counted: boolean): void {
  const { role, results } = step;
  const { safety } = frame.settings;
  const check = counted || alwaysCounted(step) ? checkKeys : checkMissing;
  const keys = safety === "unsafe" || role === "hold" ? undefined : check(frame, step, result);
  for (const { key, sd } of results) {
    if (safety === "warnings" && keys && !keys.includes(key)) continue;
    const given = (result as Record<string, unknown>)[key];
    const value = role === "hold" ? given : admit(frame, step, sd, given);
    if (value !== ABSENT) frame.put(sd, value);
  }
}
