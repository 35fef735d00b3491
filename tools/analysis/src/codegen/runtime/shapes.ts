// The parts that generated guards are built of. A generated module embeds those that it uses.
// All are function declarations, so that the guards can stand above them.
import { describe, isObject } from "../../../../../packages/core/src/errors/arguments.js";

export interface Fault {
  /** The way from the checked value to the bad one, such as `.points[2].x`. */
  readonly path: string;
  readonly expected: string;
  readonly got: string;
  /** How far the check came. A union reports the member that came furthest. */
  readonly progress: number;
}

/** A type's check. */
export type Shape = (value: unknown) => Fault | undefined;

function mismatch(expected: string, value: unknown): Fault {
  // "Expected Float32Array, got an object" would not help with a Float64Array.
  const tag = isObject(value) && !Array.isArray(value) ? tagOf(value).slice(8, -1) : "Object";
  return { path: "", expected, got: tag === "Object" ? describe(value) : tag, progress: 0 };
}

function under(step: string, fault: Fault, passed = 0): Fault {
  return { ...fault, path: step + fault.path, progress: passed + 1 };
}

function stepTo(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

export function anything(): Shape {
  return () => undefined;
}

export function nothing(): Shape {
  return (value) => mismatch("never", value);
}

/** The type `{}`. */
export function something(): Shape {
  return (value) => (value === undefined || value === null ? mismatch("a value", value) : undefined);
}

/** The type `object`. */
export function anyObject(): Shape {
  return (value) => (isObject(value) || typeof value === "function" ? undefined : mismatch("object", value));
}

export function is(type: string): Shape {
  return (value) => (typeof value === type ? undefined : mismatch(type, value));
}

export function oneOf(...values: unknown[]): Shape {
  return (value) => (values.includes(value) ? undefined : mismatch(values.map(describe).join(" | "), value));
}

export function matching(expected: string, source: string): Shape {
  const pattern = new RegExp(source, "s");
  return (value) => (typeof value === "string" && pattern.test(value) ? undefined : mismatch(expected, value));
}

/** A typed array, `Date` or the like. Unlike `instanceof`, its tag also knows one from another realm. */
export function builtIn(name: string): Shape {
  const tag = `[object ${name}]`;
  return (value) => (tagOf(value) === tag ? undefined : mismatch(name, value));
}

export function union(...members: Shape[]): Shape {
  return (value) => {
    const faults: Fault[] = [];
    for (const member of members) {
      const fault = member(value);
      if (!fault) return undefined;
      faults.push(fault);
    }
    const best = faults.reduce((a, b) => (b.progress > a.progress ? b : a));
    const rivals = faults.filter(({ path, progress }) => path === best.path && progress === best.progress);
    return { ...best, expected: [...new Set(rivals.map(({ expected }) => expected))].join(" | ") };
  };
}

export function all(...members: Shape[]): Shape {
  return (value) => {
    for (const member of members) {
      const fault = member(value);
      if (fault) return fault;
    }
    return undefined;
  };
}

/** A field or an element that may be left out. */
export function optional(shape: Shape): Shape & { readonly optional: true } {
  return Object.assign((value: unknown) => (value === undefined ? undefined : shape(value)), {
    optional: true as const,
  });
}

/** As in the types, other fields are allowed. */
export function object(fields: Readonly<Record<string, Shape>>): Shape {
  const entries = Object.entries(fields).map(([key, shape], passed) => ({ key, shape, passed }));
  const mayBeArray = "length" in fields;
  return (value) => {
    if (!isObject(value) || (Array.isArray(value) && !mayBeArray)) return mismatch("object", value);
    for (const { key, shape, passed } of entries) {
      const field = value[key];
      const isMissing = field === undefined && !("optional" in shape) && !(key in value);
      const fault = shape(field) ?? (isMissing ? { ...mismatch("this field", field), got: "none" } : undefined);
      if (fault) return under(stepTo(key), fault, passed);
    }
    return undefined;
  };
}

/** An index signature: `shape` holds for every key, or for those that match `keys`. */
export function record(shape: Shape, keys?: string): Shape {
  const pattern = keys === undefined ? undefined : new RegExp(keys, "s");
  return (value) => {
    if (!isObject(value) || (!pattern && tagOf(value) !== "[object Object]")) return mismatch("object", value);
    for (const key of Object.keys(value)) {
      const fault = pattern?.test(key) === false ? undefined : shape(value[key]);
      if (fault) return under(stepTo(key), fault);
    }
    return undefined;
  };
}

export function array(element: Shape): Shape {
  return tuple([], element);
}

/** `[...first, ...rest[], ...last]`. */
export function tuple(first: readonly Shape[], rest?: Shape, last: readonly Shape[] = []): Shape {
  const min = first.filter((shape) => !("optional" in shape)).length + last.length;
  const max = rest ? Number.POSITIVE_INFINITY : first.length;
  const count = rest ? `at least ${min}` : min === max ? `${min}` : `${min} to ${max}`;
  return (value) => {
    if (!Array.isArray(value)) return mismatch("array", value);
    if (value.length < min || value.length > max) {
      return { path: "", expected: `length ${count}`, got: `${value.length}`, progress: 0.5 };
    }
    for (let i = 0; i < value.length; i++) {
      const fromLast = i - (value.length - last.length);
      const shape = i < first.length ? first[i] : fromLast < 0 ? rest : last[fromLast];
      const fault = shape?.(value[i]);
      if (fault) return under(`[${i}]`, fault, i);
    }
    return undefined;
  };
}

export function setOf(element: Shape): Shape {
  return all(builtIn("Set"), (value) => {
    for (const member of value as Set<unknown>) {
      const fault = element(member);
      if (fault) return under(".values()", fault);
    }
    return undefined;
  });
}

export function mapOf(keyShape: Shape, valueShape: Shape): Shape {
  return all(builtIn("Map"), (value) => {
    for (const [key, member] of value as Map<unknown, unknown>) {
      const fault = keyShape(key);
      if (fault) return under(".keys()", fault);
      const inner = valueShape(member);
      if (inner) return under(`.get(${describe(key)})`, inner);
    }
    return undefined;
  });
}

/** A value to check as a recursive type. */
interface Visit {
  readonly shape: Shape;
  readonly value: unknown;
}

/** The check of one recursive value: the verdicts so far, and the visit that was too deep for the call stack. */
interface Walk {
  readonly verdicts: Map<Shape, Map<unknown, Fault | undefined>>;
  depth: number;
  postponed: Visit | undefined;
}

let walk: Walk | undefined;

function verdictsOf({ verdicts }: Walk, shape: Shape): Map<unknown, Fault | undefined> {
  const known = verdicts.get(shape) ?? new Map<unknown, Fault | undefined>();
  verdicts.set(shape, known);
  return known;
}

/** Checks a value once. Met again within itself, it counts as good, so that data with a cycle ends. */
function visit(current: Walk, { shape, value }: Visit): Fault | undefined {
  const known = verdictsOf(current, shape);
  if (known.has(value)) return known.get(value);
  if (current.depth === 100) current.postponed ??= { shape, value };
  if (current.postponed) return undefined;
  known.set(value, undefined);
  current.depth++;
  const fault = shape(value);
  current.depth--;
  if (current.postponed) known.delete(value);
  else known.set(value, fault);
  return fault;
}

/** Settles each postponed visit, then tries again the one that led to it. So data of any depth can be checked. */
function walkFrom(current: Walk, root: Visit): Fault | undefined {
  const waiting = [root];
  let fault: Fault | undefined;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const known = verdictsOf(current, next.shape);
    known.delete(next.value);
    fault = visit(current, next);
    if (!current.postponed) continue;
    known.set(next.value, undefined);
    waiting.push(next, current.postponed);
    current.postponed = undefined;
  }
  return fault;
}

/** A type's reference to itself. */
export function recursive(get: () => Shape): Shape {
  return (value) => {
    const shape = get();
    if (!isObject(value)) return shape(value);
    if (walk) return visit(walk, { shape, value });
    try {
      walk = { verdicts: new Map(), depth: 0, postponed: undefined };
      return walkFrom(walk, { shape, value });
    } finally {
      walk = undefined;
    }
  };
}

export function guard(name: string, shape: Shape): (value: unknown) => string | undefined {
  return (value) => {
    const fault = shape(value);
    if (!fault) return undefined;
    const path = fault.path.length > 200 ? `${fault.path.slice(0, 100)}…${fault.path.slice(-100)}` : fault.path;
    return `${name}${path}: expected ${fault.expected}, got ${fault.got}`;
  };
}
