import { isPromise } from "../dimension/kind.js";
import { gather } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { ABSENT, type Source } from "../dimension/source.js";
import { describe, isObject } from "../errors/arguments.js";
import { asyncLogic, extraSd, missingSd } from "../errors/messages.js";
import type { Frame, WritableFrame } from "../lang/frame.js";
import type { Step } from "./step.js";

/** Reports a result whose keys are not the step's, and returns the keys that it has. */
export function checkKeys(frame: Frame, { name, role, results }: Step, result: unknown): readonly string[] {
  const keys = isObject(result) ? Object.keys(result) : [];
  // As in the generated tick, an object with just the right keys is good, whatever else it may be.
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

/** Checks, copies and freezes a value on its way into the state. */
export function admit(frame: Frame, { name }: Step, sd: AnySd, value: unknown): unknown {
  const { copy, internal } = declarationOf(sd);
  if (internal) return value;
  if (frame.settings.safety !== "unsafe") {
    for (const guard of frame.guardsOf(sd)) {
      const fault = guard(value);
      if (fault === undefined) continue;
      frame.report(
        `Invalid_value: ${name} returns a bad "${sd.name}" (${fault}). Correct the value, or the dimension's kind.`,
        name,
        sd.name,
      );
    }
  }
  return frame.protect(copy ? copy(value) : value);
}

/** Runs one step. machine/compile.ts writes the same thing as straight code. */
export function interpret(step: Step, source: Source, frame: WritableFrame): void {
  const { logic, role, results } = step;
  const result = logic(gather(step.requires, source)) as Record<string, unknown>;
  const { safety } = frame.settings;
  const keys = safety === "unsafe" || role === "hold" ? undefined : checkKeys(frame, step, result);
  for (const { key, sd } of results) {
    if (safety === "warnings" && keys && !keys.includes(key)) continue;
    const value = role === "hold" ? result[key] : admit(frame, step, sd, result[key]);
    if (value !== ABSENT) frame.put(sd, value);
  }
}
