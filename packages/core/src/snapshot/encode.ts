// Any supported value as JSON-safe data. Snapshots and logs share this encoding, and docs/guides/snapshots.md
// states it. Saved files depend on it: add to it, but never change it.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { reasonOf } from "../errors/reason.js";
import { SdError } from "../errors/sd-error.js";
import { toBase64 } from "./bytes.js";
import { BARE, classOf, pathStep, TYPED_ARRAYS } from "./kinds.js";

/** Data that `JSON.stringify` and `JSON.parse` leave as it is. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** How deep a value may nest. It also ends the walk of a value that contains itself. */
export const MAX_NESTING = 200;

/** Thrown within a walk. Each level adds its step to the path on the way out. */
class Unsupported {
  path = "";
  constructor(readonly what: string) {}
}

/** Hears of each object, after those within it. */
type Note = ((object: object) => void) | undefined;

function child(value: unknown, key: string | number, depth: number, note: Note): Json {
  try {
    return encode(value, depth + 1, note);
  } catch (thrown) {
    if (thrown instanceof Unsupported) thrown.path = pathStep(key) + thrown.path;
    throw thrown;
  }
}

function encodeArray(array: readonly unknown[], depth: number, note: Note): Json {
  const items: Json[] = [];
  let held = array.length;
  for (let i = 0; i < array.length; i++) {
    if (i in array) items.push(child(array[i], i, depth, note));
    else {
      items.push({ $: "hole" });
      held--;
    }
  }
  if (Object.keys(array).length > held) throw new Unsupported("an array with named properties");
  return items;
}

function encodeRecord(record: Record<string, unknown>, bare: boolean, depth: number, note: Note): Json {
  for (const symbol of Object.getOwnPropertySymbols(record)) {
    if (Object.prototype.propertyIsEnumerable.call(record, symbol))
      throw new Unsupported("an object with a symbol key");
  }
  const keys = Object.keys(record);
  if (bare || keys.includes("$") || keys.includes("__proto__")) {
    return { $: bare ? "bare" : "Object", v: keys.map((key) => [key, child(record[key], key, depth, note)]) };
  }
  const fields: Record<string, Json> = {};
  for (const key of keys) fields[key] = child(record[key], key, depth, note);
  return fields;
}

function encodeObject(value: object, depth: number, note: Note): Json {
  if (depth > MAX_NESTING) throw new Unsupported(`a cycle, or more than ${MAX_NESTING} levels`);
  const kind = classOf(value);
  if (kind === "Object" || kind === BARE)
    return encodeRecord(value as Record<string, unknown>, kind === BARE, depth, note);
  if (kind === "Array") return encodeArray(value as unknown[], depth, note);
  if (["Date", "Set", "Map"].includes(kind) && Object.keys(value).length > 0)
    throw new Unsupported(`a ${kind} with named properties`);
  if (kind === "Date") return { $: kind, v: encode((value as Date).getTime()) };
  if (kind === "Set")
    return { $: kind, v: Array.from(value as Set<unknown>, (item, i) => child(item, i, depth, note)) };
  if (kind === "Map") {
    const entries = Array.from(value as Map<unknown, unknown>, (entry, i) =>
      entry.map((it) => child(it, i, depth, note)),
    );
    return { $: kind, v: entries };
  }
  if (TYPED_ARRAYS.includes(kind)) return { $: kind, v: toBase64(value as ArrayBufferView) };
  throw new Unsupported(`an instance of ${kind}`);
}

function encode(value: unknown, depth = 0, note?: Note): Json {
  switch (typeof value) {
    case "number":
      if (Object.is(value, -0)) return { $: "-0" };
      return Number.isFinite(value) ? value : { $: String(value) };
    case "string":
    case "boolean":
      return value;
    case "undefined":
      return { $: "undefined" };
    case "bigint":
      return { $: "bigint", v: String(value) };
    case "object": {
      if (value === null) return null;
      const data = encodeObject(value, depth, note);
      note?.(value);
      return data;
    }
    default:
      throw new Unsupported(`a ${typeof value}`);
  }
}

/** Encodes a value of the dimension named `sd`, or throws `Invalid_value`. */
export function encodeValue(value: unknown, sd: string, tick: number, note?: Note): Json {
  try {
    return encode(value, 0, note);
  } catch (thrown) {
    if (!(thrown instanceof Unsupported)) throw thrown;
    const place = thrown.path && ` at ${thrown.path.length > 60 ? `${thrown.path.slice(0, 60)}…` : thrown.path}`;
    throw new SdError(
      `Invalid_value: "${sd}" holds ${thrown.what}${place} on tick ${tick}, which cannot be saved. Give the dimension a codec.`,
      { sd, tick },
    );
  }
}

/** What stands for a value when it is saved: the value itself, unless its dimension has a codec. */
export function savedForm(sd: AnySd, value: unknown, tick: number): unknown {
  const { codec } = declarationOf(sd);
  try {
    return codec ? codec.encode(value) : value;
  } catch (cause) {
    const message = `Invalid_value: the codec of "${sd.name}" threw on tick ${tick}: ${reasonOf(cause)}` as const;
    throw new SdError(message, { sd: sd.name, tick, cause });
  }
}
