// What a value must pass on its way into a dimension.
import { describe, isObject } from "../errors/arguments.js";
import { type Guard, isPromise, isSchema, primitiveOf, type Schema } from "./kind.js";
import type { Declaration } from "./sd.js";

export interface Checks {
  /** Each judges the value as it was given. What the first makes of it is stored. */
  readonly schemas: readonly Schema[];
  /** These judge the value that is stored. */
  readonly guards: readonly Guard[];
  /** Set if the only checks are that `typeof` gives this, and `range`. */
  readonly primitive: string | undefined;
  /** Where all the declared ranges overlap. */
  readonly range: readonly [min: number, max: number] | undefined;
  /** Set once a schema has changed a value. What it makes need not pass it again. */
  converts?: true;
}

/** The checks of every declaration of one dimension, and then `extra`. */
export function checksOf(declarations: readonly Declaration[], extra?: Guard): Checks {
  const kinds = [...new Set(declarations.map(({ kind }) => kind))];
  const schemas = kinds.filter(isSchema);
  const types = kinds.flatMap((kind) => primitiveOf(kind) ?? []);
  const guards = types.map(
    (type): Guard =>
      (value) =>
        typeof value === type ? undefined : `expected ${type}, got ${describe(value)}`,
  );
  let range: Checks["range"];
  for (const { range: own } of declarations)
    if (own) range = [Math.max(own[0], range?.[0] ?? -Infinity), Math.min(own[1], range?.[1] ?? Infinity)];
  if (range) {
    const [min, max] = range;
    guards.push((value) =>
      typeof value === "number" && value >= min && value <= max
        ? undefined
        : `expected ${min} to ${max}, got ${describe(value)}`,
    );
  }
  if (extra) guards.push(extra);
  const plain = !schemas[0] && !types[1] && !extra && (!range || types[0] === "number");
  return { schemas, guards, range, primitive: plain ? types[0] : undefined };
}

interface Validation {
  readonly value?: unknown;
  readonly issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey | null })[] }[];
}

function faultOf(result: Validation): string | undefined {
  // zod answers a refinement that throws with a rejected promise, whose reason cannot be had within the tick.
  if (isPromise(result)) return "its schema is asynchronous, but a tick is not, or one of its checks threw";
  if (!result.issues) return undefined;
  const [{ message = "its schema refuses it", path = [] } = {}] = result.issues;
  const keys = Array.from(path, (part) => (isObject(part) ? part.key : part) ?? []).flat();
  return (keys.length > 0 ? `${keys.map(String).join(".")}: ` : "") + message;
}

/** Whether `given` already is all that a schema `made` of it. Keys that the schema dropped do no harm. */
function covers(given: unknown, made: unknown): boolean {
  if (Object.is(given, made)) return true;
  if (!isObject(given) || !isObject(made) || !(given instanceof (made.constructor ?? Object))) return false;
  if (Array.isArray(given) !== Array.isArray(made)) return false;
  if (made instanceof Date) return +made === +given;
  if (!(Symbol.iterator in made)) return Object.keys(made).every((key) => covers(given[key], made[key]));
  const [these, those] = [given, made].map((list) => Array.from(list as never)) as [unknown[], unknown[]];
  return these.length === those.length && those.every((part, i) => covers(these[i], part));
}

/** The value to store for `given`: itself, unless a schema coerces, transforms or fills it. `report` hears each fault. */
export function judge(checks: Checks, given: unknown, report: (fault: string) => void): unknown {
  const { schemas, guards } = checks;
  let value = given;
  for (const schema of schemas) {
    const result = schema["~standard"].validate(given) as Validation;
    const fault = faultOf(result);
    if (fault !== undefined) report(fault);
    else if (schema === schemas[0] && "value" in result && !covers(given, result.value)) value = result.value;
  }
  if (!Object.is(value, given)) checks.converts = true;
  for (const guard of guards) {
    const fault = guard(value);
    if (fault !== undefined) report(fault);
  }
  return value;
}
