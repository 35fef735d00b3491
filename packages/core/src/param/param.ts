import { type AnySd, declare, demandRange, type Param } from "../dimension/sd.js";
import { demand, demandName, demandOptions } from "../errors/arguments.js";
import type { Tunable } from "../machine/params.js";
import { check, demandFit, supply } from "./supply.js";

export interface ParamOptions<T = number> {
  /** The least and the greatest value that a number may be set to. */
  readonly range?: (T extends number ? readonly [min: number, max: number] : never) | undefined;
  /** Takes whole numbers only, in sweeps and on sliders too. */
  readonly integer?: (T extends number ? boolean : never) | undefined;
  /** For people: shown on plots and controls. */
  readonly unit?: string | undefined;
}

/** Declares a value that can be tuned without a restart. It goes wherever a dimension does, and needs no node to estimate it. */
export function param<Name extends string, T extends number | boolean | string>(
  name: Name,
  value: T,
  options?: ParamOptions<NoInfer<T>>,
): Param<Name, T extends number ? number : T extends boolean ? boolean : string>;
export function param(name: string, value: number | boolean | string, options: ParamOptions = {}): AnySd {
  demandName(name, "a parameter's name");
  const kind = { number: Number, boolean: Boolean, string: String }[typeof value as string];
  demand(kind, `the default of "${name}"`, "a number, a boolean or text", value);
  demandOptions(options, `the options of "${name}"`, "range, integer, unit");
  const { unit, range, integer = false } = options;
  demand(unit === undefined || typeof unit === "string", `the unit of "${name}"`, "text", unit);
  const allowed = kind === Number ? "true or false" : "left out, since it is not a number";
  demand(integer === false || (integer === true && kind === Number), `the integer of "${name}"`, allowed, integer);
  const tunable: Tunable = { value, range: demandRange(range, name, kind === Number), integer, supply, check };
  demandFit(name, tunable, value);
  return declare(name, { kind, unit, param: tunable });
}
