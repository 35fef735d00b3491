// A dimension of the members as one of the model's. Its value is an array with a row for each member, and a hole
// where a member has no value. So forks, snapshots, logs, rates and pauses treat it as they do any other.
import { checksOf, judge } from "../dimension/checks.js";
import { primitiveOf } from "../dimension/kind.js";
import { type AnySd, declarationOf, declare } from "../dimension/sd.js";

export type Rows = unknown[];

/** The model's dimension that holds each member's `each`, under the same name. */
export function rowsDimension(each: AnySd): AnySd {
  const declared = declarationOf(each);
  const { kind, codec, internal } = declared;
  // A user's schema may transform a value, and could then not judge it again.
  const checks = checksOf(internal || primitiveOf(kind) ? [declared] : []);
  function validate(rows: unknown): object {
    const issues: { message: string }[] = [];
    if (Array.isArray(rows)) rows.forEach((value) => void judge(checks, value, (message) => issues.push({ message })));
    else issues.push({ message: "it is damaged" });
    return issues[0] ? { issues } : { value: rows };
  }
  return declare(each.name, {
    kind: { "~standard": { validate } },
    internal: internal ?? "logged",
    each,
    codec: codec && {
      encode: (rows) => (rows as Rows).map((value) => codec.encode(value)),
      decode: (rows) => (rows as Rows).map((data) => codec.decode(data)),
    },
    // No array of rows changes once its tick is over, so only the objects in one can need copying.
    immutable: declared.immutable || primitiveOf(kind) !== undefined,
    fork: (rows, copy) => (rows as Rows).map((value) => copy(each, value)),
  });
}

// V8 notes what the arrays from each `new Array` come to hold. Those of numbers alone then store them unboxed.
export const emptyRows = (count: number, numeric: boolean): Rows => (numeric ? new Array(count) : new Array(count));
