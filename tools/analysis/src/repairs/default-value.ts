// The plainest value of a type, as source text, for a fallback or an entry of `otherwise`.
import { type Node, ts } from "ts-morph";
import { checkerOf, hasFlag, membersOf, tupleOf } from "../declarations/types.js";
import { keyText, quoted } from "./repair.js";

/** The platform's classes whose empty value needs no argument. */
const EMPTY = /^(Map|Set|(Float|Int|Uint|BigInt|BigUint)\d+(Clamped)?Array)$/;

/** In the order in which a union's members are preferred. */
const PLAIN: readonly [ts.TypeFlags, string][] = [
  [ts.TypeFlags.Number, "0"],
  [ts.TypeFlags.BigInt, "0n"],
  [ts.TypeFlags.Null, "null"],
  [ts.TypeFlags.Undefined | ts.TypeFlags.Void | ts.TypeFlags.Unknown | ts.TypeFlags.Any, "undefined"],
];

function zeroObject(type: ts.Type, near: Node, within: readonly ts.Type[]): string | undefined {
  const checker = checkerOf(near);
  const name = type.getSymbol()?.name ?? "";
  if (checker.isArrayType(type)) return "[]";
  if (EMPTY.test(name)) return `new ${name}(${name.endsWith("Array") ? "0" : ""})`;
  if (type.isClass() || type.getCallSignatures().length > 0 || within.includes(type) || within.length > 4)
    return undefined;
  const zero = (member: ts.Type): string | undefined => zeroOf(member, near, [...within, type]);
  const elements = tupleOf(checker, type)?.map(zero);
  if (elements) return elements.includes(undefined) ? undefined : `[${elements.join(", ")}]`;
  const fields = type
    .getProperties()
    .filter(({ flags }) => (flags & ts.SymbolFlags.Optional) === 0)
    .map((field) => {
      const value = field.name.startsWith("__@") ? undefined : zero(checker.getTypeOfSymbol(field));
      return value && `${keyText(field.name, near)}: ${value}`;
    });
  return fields.includes(undefined) ? undefined : fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

/** The plainest value of a type as source text, such as `0` or `{ x: 0, y: 0 }`, if there is one. */
export function zeroOf(type: ts.Type, near: Node, within: readonly ts.Type[] = []): string | undefined {
  const members = membersOf(type);
  const plain = PLAIN.find(([flags]) => members.some((member) => hasFlag(member, flags)));
  if (plain) return plain[1];
  for (const member of members) {
    if (hasFlag(member, ts.TypeFlags.String)) return quoted("", near);
    if (hasFlag(member, ts.TypeFlags.EnumLiteral)) continue;
    if (member.isStringLiteral()) return quoted(member.value, near);
    if (hasFlag(member, ts.TypeFlags.Literal)) return checkerOf(near).typeToString(member);
    const isObject = (member.isIntersection() ? member.types : [member]).every((part) =>
      hasFlag(part, ts.TypeFlags.Object),
    );
    const zero = isObject ? zeroObject(member, near, within) : undefined;
    if (zero) return zero;
  }
  return undefined;
}

/** The second argument of `past` for a dimension of this type: `V(0)` or the like, or `Op` if it has no plain value. */
export function fallbackFor(
  type: ts.Type,
  near: Node,
  library: (name: string) => string | undefined,
  wrapper = "V",
): string | undefined {
  const zero = zeroOf(type, near);
  const name = library(zero === undefined ? "Op" : wrapper);
  return name && (zero === undefined ? name : `${name}(${zero})`);
}
