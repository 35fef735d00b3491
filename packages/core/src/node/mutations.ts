// Finds values that were changed in place, and says whose they are.
import { primitiveOf } from "../dimension/kind.js";
import { readsOf } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { isObject } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { fingerprintOf } from "../lang/fingerprint.js";
import type { Frame } from "../lang/frame.js";
import { type Step, viewOf } from "./step.js";

/** The stored objects that a step can get at, each with its dimension's name: those it reads, and those it gave. */
export function objectsOf(step: Step, frame: Frame): Map<object, string> {
  const found = new Map<object, string>();
  const view = viewOf(step, frame);
  function add(sd: AnySd, depth: number, at: (ago: number) => unknown): void {
    const { kind, internal } = declarationOf(sd);
    if (internal || primitiveOf(kind)) return;
    for (let ago = 0; ago <= depth; ago++) {
      const value = at(ago);
      if (isObject(value) && !found.has(value)) found.set(value, sd.name);
    }
  }
  for (const { sd, ago, fallback } of readsOf(step.requires)) {
    add(step.scope.rename(sd), ago, (back) => view.find(sd, back));
    add(step.scope.rename(sd), 0, () => frame.own(fallback?.value));
  }
  for (const { sd } of step.results) add(sd, frame.span(sd) + 1, (back) => frame.find(sd, back));
  return found;
}

export const MEND = "Make a new value. If a buffer must be reused, give the dimension a copy option.";

/** How V8, SpiderMonkey and JavaScriptCore refuse a write to a frozen object. */
const FROZEN = /read.?only|not extensible|(Cannot|Unable to) (delete|redefine)|non-(config|writ)/;

/** The error for whatever was thrown while `step` ran. */
export function failureOf(frame: Frame, step: Step, thrown: unknown): SdError {
  const { name: node } = step;
  const error = frame.failure(thrown, node);
  if (!(thrown instanceof TypeError && FROZEN.test(thrown.message))) return error;
  const frozen = [...objectsOf(step, frame)].filter(([value]) => Object.isFrozen(value));
  const property = thrown.message.split(/['"]/)[1];
  const having = frozen.filter(([value]) => property && fingerprintOf(value).includes(property));
  const names = [...new Set((having[0] ? having : frozen).map(([, sd]) => sd))];
  if (!names[0]) return error;
  const code = frame.settings.strict ? "Mutated_value" : "Node_failed";
  return new SdError(
    `${code}: ${node} threw on tick ${frame.tick}: ${thrown.message}. Values of "${names.join('" and "')}" are frozen once stored. ${MEND}`,
    { node, sd: names[1] ? undefined : names[0], tick: frame.tick, cause: thrown },
  );
}
