// The inverse of encode.ts. Its input comes from outside, so it throws on anything that encode.ts would not write.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { describe, isObject } from "../errors/arguments.js";
import { fromBase64 } from "./bytes.js";
import { MAX_NESTING } from "./encode.js";
import { TYPED_ARRAYS } from "./kinds.js";

/** Given each new object after those within it, with its encoding. It returns the object to use. */
type Share = ((object: object, data: unknown) => unknown) | undefined;

function check(holds: unknown, what: unknown): asserts holds {
  if (!holds) throw new TypeError(`${describe(what)} is not an encoded value`);
}

function listOf(data: unknown): readonly unknown[] {
  check(Array.isArray(data), data);
  return data;
}

function entriesOf(data: unknown, depth: number, share: Share): [unknown, unknown][] {
  return listOf(data).map((entry) => {
    const [key, value] = listOf(entry);
    return [decodeValue(key, depth, share), decodeValue(value, depth, share)];
  });
}

function decodeTagged(tag: unknown, v: unknown, depth: number, share: Share): unknown {
  switch (tag) {
    case "undefined":
      return undefined;
    case "NaN":
    case "Infinity":
    case "-Infinity":
    case "-0":
      return Number(tag);
    case "bigint":
      check(typeof v === "string" && v !== "", v);
      return BigInt(v);
    case "Date": {
      const time = decodeValue(v, depth);
      check(typeof time === "number", v);
      return new Date(time);
    }
    case "Set":
      return new Set(listOf(v).map((item) => decodeValue(item, depth, share)));
    case "Map":
      return new Map(entriesOf(v, depth, share));
    case "Object":
      return Object.fromEntries(entriesOf(v, depth, share));
    case "bare":
      return Object.setPrototypeOf(Object.fromEntries(entriesOf(v, depth, share)), null);
    default:
      check(typeof tag === "string" && TYPED_ARRAYS.includes(tag) && typeof v === "string", tag);
      return fromBase64(tag, v);
  }
}

function decodeObject(data: Record<string, unknown>, depth: number, share: Share): unknown {
  // The deepest object may hold a date, whose time may be tagged too.
  check(depth <= MAX_NESTING + 2, data);
  if (Array.isArray(data)) {
    const items: unknown[] = [];
    for (const item of data as unknown[]) {
      if (isObject(item) && item.$ === "hole") items.length++;
      else items.push(decodeValue(item, depth + 1, share));
    }
    return items;
  }
  if ("$" in data) return decodeTagged(data.$, data.v, depth + 1, share);
  const fields: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    check(key !== "__proto__", key);
    fields[key] = decodeValue(data[key], depth + 1, share);
  }
  return fields;
}

/** A value that equals the one encoded. All of it is new, unless `share` says otherwise. */
export function decodeValue(data: unknown, depth = 0, share?: Share): unknown {
  if (!isObject(data)) {
    check(data === null || typeof data === "string" || typeof data === "boolean" || Number.isFinite(data), data);
    return data;
  }
  const value = decodeObject(data, depth, share);
  return share && isObject(value) ? share(value, data) : value;
}

/** The inverse of `savedForm`. */
export function liveForm(sd: AnySd, saved: unknown): unknown {
  const { codec } = declarationOf(sd);
  return codec ? codec.decode(saved) : saved;
}
