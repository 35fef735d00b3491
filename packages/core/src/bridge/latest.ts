import { type Recipe, type Requirement, requirement } from "../dimension/requirement.js";
import { now } from "../host/host.js";
import type { View } from "../lang/view.js";
import { inputEngineOf } from "./input-engine.js";

/** A bridge that keeps the last value pushed. `Initial` is what it holds before the first. */
export interface Latest<T, Initial = T>
  extends Requirement<"latest", { readonly value: T | Initial; readonly ageMs: number }> {
  /** Replaces the value. It needs no `this`, so it can be a listener as it is. */
  readonly push: (value: T) => void;
}

/**
 * Bridges a source of which only the newest value matters. In an input's `requires` it gives
 * `{ value, ageMs }`: the time since the push, or `Infinity` before the first. That is wall-clock time,
 * or the bag's under `playMcap`.
 */
export function latest<T>(): Latest<T, undefined>;
export function latest<T>(initial: T): Latest<T>;
export function latest(initial?: unknown): Latest<unknown> {
  let value = initial;
  let pushedAt = -Infinity;
  const sincePush = (): number => now() - pushedAt;
  let age = sincePush;
  const recipe: Recipe = {
    reads: [],
    get(source: View) {
      inputEngineOf(source);
      return { value, ageMs: age() };
    },
  };
  function push(next: unknown): void {
    value = next;
    pushedAt = now();
    age = sincePush;
  }
  /** For a source with a clock of its own, such as a bag. With no arguments, the bridge is as new. */
  function hold(next?: unknown, ageMs?: () => number): void {
    value = ageMs ? next : initial;
    pushedAt = -Infinity;
    age = ageMs ?? sincePush;
  }
  return requirement("latest", recipe, { push, "~hold": hold });
}
