import type { View } from "../lang/view.js";
import type { Engine } from "../machine/engine.js";

/**
 * The machine that is reading a bridge, or `undefined` in a lone `execute`. Only an input may read
 * one: a replay runs every other node again, and would find the bridge empty.
 */
export function inputEngineOf({ frame, name }: View): Engine | undefined {
  if (!("plan" in frame)) return undefined;
  const engine = frame as Engine;
  if (engine.plan.steps[engine.at]?.role === "input") return engine;
  return frame.raise(
    `Invalid_argument: ${name} requires a bridge, but is not an input, so it could not be replayed. Read the bridge in an input.`,
    { node: name },
  );
}
