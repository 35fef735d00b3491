// The guards of types that hold no other type.
import { ts } from "ts-morph";
import { hasFlag } from "../declarations/types.js";
import { call, quote } from "./print-code.js";

const { TypeFlags } = ts;

const TYPEOF: readonly [ts.TypeFlags, string][] = [
  [TypeFlags.Number | TypeFlags.Enum, "number"],
  [TypeFlags.String, "string"],
  [TypeFlags.Boolean, "boolean"],
  [TypeFlags.BigInt, "bigint"],
  [TypeFlags.ESSymbol, "symbol"],
];

/** The source of the one value that a type allows. */
export function unitOf(type: ts.Type, checker: ts.TypeChecker): string | undefined {
  if (type.isStringLiteral()) return quote(type.value);
  if (type.isNumberLiteral()) return String(type.value);
  if (hasFlag(type, TypeFlags.BigIntLiteral | TypeFlags.BooleanLiteral)) return checker.typeToString(type);
  if (hasFlag(type, TypeFlags.Null)) return "null";
  return hasFlag(type, TypeFlags.Undefined | TypeFlags.Void) ? "undefined" : undefined;
}

function patternPart(type: ts.Type): string | undefined {
  if (hasFlag(type, TypeFlags.String | TypeFlags.Any)) return ".*";
  if (hasFlag(type, TypeFlags.BigInt)) return "-?\\d+";
  if (hasFlag(type, TypeFlags.Number))
    return "(?:[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?|0[xX][\\da-fA-F]+|0[oO][0-7]+|0[bB][01]+)";
  if (!hasFlag(type, TypeFlags.TemplateLiteral)) return undefined;
  const { texts, types } = type as ts.TemplateLiteralType;
  const holes = types.map(patternPart);
  if (holes.includes(undefined)) return undefined;
  return texts.map((text, i) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + (holes[i] ?? "")).join("");
}

/** The source of a regular expression for the texts that spell a type's values, as in a template or as keys. */
export function patternOf(type: ts.Type): string | undefined {
  const part = patternPart(type);
  return part === undefined ? undefined : `^${part}$`;
}

export function scalarShape(type: ts.Type, checker: ts.TypeChecker): string | undefined {
  if (hasFlag(type, TypeFlags.Unknown) || type === checker.getAnyType()) return call("anything");
  if (hasFlag(type, TypeFlags.Never)) return call("nothing");
  if (hasFlag(type, TypeFlags.NonPrimitive)) return call("anyObject");
  const unit = unitOf(type, checker);
  if (unit) return call("oneOf", unit);
  const name = TYPEOF.find(([flags]) => hasFlag(type, flags))?.[1];
  if (name) return call("is", quote(name));
  const pattern = hasFlag(type, TypeFlags.TemplateLiteral) ? patternOf(type) : undefined;
  return pattern && call("matching", quote(checker.typeToString(type)), quote(pattern));
}
