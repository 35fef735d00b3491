// The classes of value that can be saved, and how a path within a value is written.
/** The typed arrays that can be encoded. `Buffer` is Node.js's, and `Float16Array` is not on every host. */
export const TYPED_ARRAYS: readonly string[] = [
  "Int8Array",
  "Uint8Array",
  "Uint8ClampedArray",
  "Int16Array",
  "Uint16Array",
  "Int32Array",
  "Uint32Array",
  "Float16Array",
  "Float32Array",
  "Float64Array",
  "BigInt64Array",
  "BigUint64Array",
  "Buffer",
];

/** The class of an object with no prototype. */
export const BARE = "null-prototype object";

/** The name of an object's class. Names, unlike prototypes, are the same in every realm, such as a test runner's. */
export function classOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return "Object";
  if (prototype === Array.prototype) return "Array";
  if (prototype === null) return BARE;
  const maker: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const name = (typeof maker === "function" && maker.name) || "unnamed";
  // A program's own `class Map` must not pass for the built-in one.
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (name === "Object" ? Object.getPrototypeOf(prototype) === null : name === tag) return name;
  if (name === "Buffer" && tag === "Uint8Array") return name;
  return `class ${name}`;
}

/** A step into a value, as JavaScript would write it. */
export function pathStep(key: string | number): string {
  return typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}
