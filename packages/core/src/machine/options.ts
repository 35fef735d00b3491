import type { Guard } from "../dimension/kind.js";
import { demand, demandDepth, demandFunction, demandOptions, isObject } from "../errors/arguments.js";
import { type Settings, settingsOf, type TickOptions } from "../lang/frame.js";
import { byName, type PerSd } from "../state/per-sd.js";

export interface ModelOptions extends TickOptions {
  /** How many ticks back `get` and `history` reach: for all dimensions, or for some. By default, as far as nodes read. */
  readonly keep?: number | PerSd | undefined;
  /** Extra checks of values, by dimension name, such as those that `sd-logic gen` writes. Each returns what is wrong, or `undefined`. */
  readonly guards?: Readonly<Record<string, Guard>> | undefined;
}

/** A model's options, checked and copied. */
export interface ModelSettings extends Settings {
  readonly keepAll: number;
  readonly keep: ReadonlyMap<string, number>;
  readonly guards: ReadonlyMap<string, Guard>;
}

export function modelSettingsOf(options: ModelOptions = {}): ModelSettings {
  demandOptions(options, "a model's options", "safety, onWarning, periodMs, keep, guards");
  const { keep = 0, guards = {} } = options;
  demand(isObject(guards), "guards", "an object", guards);
  for (const [name, guard] of Object.entries(guards)) demandFunction(guard, `the guard of "${name}"`);
  return {
    ...settingsOf(options),
    keepAll: typeof keep === "object" ? 0 : demandDepth(keep, "keep"),
    keep: byName(typeof keep === "object" ? keep : [], "keep", demandDepth),
    guards: new Map(Object.entries(guards)),
  };
}
