import { demand, demandName, demandOptions, describe, isSd } from "@sd-logic/core/internal";
import { type AnySd, type Clock, SdError } from "sd-logic";

/** Checks what all estimators take, refuses any setting but those and `others`, and returns the name. */
export function demandSpec(spec: { name: string; output: AnySd }, factory: string, others: string): string {
  demandOptions(spec, `the argument of ${factory}`, `name, output, ${others}`);
  const name = demandName(spec.name, `the name given to ${factory}`);
  demand(isSd(spec.output), `${name}'s output`, "a dimension", spec.output);
  return name;
}

/** Fails the tick over a value that arrived while running. */
export function refuseValue(what: string, expected: string, value: unknown): never {
  throw new SdError(`Invalid_value: ${what} must be ${expected}, but is ${describe(value)}.`);
}

/** A NaN that got into an estimator's state would stay there for good, so the tick fails instead. */
export const finite = (value: unknown, what: string): number =>
  Number.isFinite(value) ? (value as number) : refuseValue(what, "a finite number", value);

/** The time between an estimator's runs. */
export function stepMs({ dtMs }: Clock, name: string): number {
  if (dtMs > 0) return dtMs;
  throw new SdError(`Invalid_argument: ${name} works in time, but the period is 0. Give the model a periodMs.`);
}
