// The kinds of dimension. Logic hashes all that it is given, so one wrong read changes every value after it.
import { typed } from "sd-logic";

class Angle {
  constructor(readonly degrees) {}
}

const schema = (validate) => ({ "~standard": { version: 1, vendor: "test", validate } });

/** By name: the arguments of `sd` after the name, and the value for a hash. */
export const KINDS = {
  number: { args: [Number], of: (n) => n / 8 },
  ranged: { args: [Number, { range: [0, 1], unit: "m" }], of: (n) => (n % 9) / 8 },
  boolean: { args: [Boolean], of: (n) => n % 3 === 0 },
  text: { args: [String], of: (n) => `t${n}` },
  data: {
    args: [typed()],
    of: (n) => [undefined, null, -0, { n, list: [{ n }] }, new Map([[n, [n]]]), Float32Array.of(n), BigInt(n)][n % 7],
  },
  copied: { args: [typed(), { copy: (list) => [...list] }], of: (n) => [n] },
  codec: {
    args: [typed(), { codec: { encode: ({ degrees }) => [degrees], decode: ([degrees]) => new Angle(degrees) } }],
    of: (n) => new Angle(n),
  },
  schema: { args: [schema((value) => (value >= 0 ? { value } : { issues: [{ message: "low" }] }))], of: (n) => n },
  converting: { args: [schema((value) => ({ value: value + 1 }))], of: (n) => n },
};

function textOf(value) {
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : `${value}`;
  const parts = Symbol.iterator in value ? [...value] : Object.values(value);
  return `${value.constructor?.name}(${parts.map(textOf)})`;
}

export function hashOf(...values) {
  const text = textOf(values);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 7) % 10_007;
}
