// Reads the arguments of a call of the library, wherever they are written.
import { ts } from "ts-morph";
import { methodOf } from "../data-flow/syntax.js";
import type { Tracer } from "../data-flow/tracer.js";
import type { Value, Values } from "../data-flow/value.js";
import { elementsOf, membersOf, propertyOf, textOf } from "../declarations/types.js";

/** The first argument of a call. */
export const optionsOf = (call: ts.CallExpression, tracer: Tracer): Values =>
  tracer.valuesOf(call.arguments[0], tracer.scopes.outside);

/** The name of the node or dimension that a call makes, as far as its type says. */
export const nameIn = (call: ts.Node, { checker }: Tracer): string | undefined =>
  textOf(propertyOf(checker, checker.getTypeAtLocation(call), "name"));

/** The one text that `values` can be. */
export function textIn(values: Values): string | undefined {
  const texts = new Set(
    values.map((value) =>
      value.is === "made" && ts.isStringLiteralLike(value.syntax) ? value.syntax.text : undefined,
    ),
  );
  return texts.size === 1 ? [...texts][0] : undefined;
}

/** What an entry such as `x.past(1, Op).as("key")` begins with. */
export function headsOf(values: Values, tracer: Tracer): Values {
  return values.flatMap((value): Values | Value => {
    const method = value.is === "made" && ts.isCallExpression(value.syntax) ? methodOf(value.syntax) : undefined;
    if (value.is !== "made" || !method || !["as", "past", "history"].includes(method.name ?? "")) return value;
    return headsOf(tracer.valuesOf(method.receiver, value.scope), tracer);
  });
}

/**
 * The dimension whose stored value logic gets under `key`. `undefined` if that is a lang's result, which may be new on
 * each tick. It is `key` itself where the source does not say.
 */
export function dimensionUnderKey(call: ts.CallExpression, key: string, tracer: Tracer): string | undefined {
  const { checker } = tracer;
  const typeOf = (value: Value): ts.Type | undefined =>
    value.is === "made" ? checker.getTypeAtLocation(value.syntax) : undefined;
  const hasKey = (type: ts.Type | undefined): boolean => textOf(propertyOf(checker, type, "key")) === key;
  const written = tracer
    .memberOf(tracer.memberOf(optionsOf(call, tracer), "requires"), undefined)
    .filter((value) => hasKey(typeOf(value)));
  if (headsOf(written, tracer).some((head) => propertyOf(checker, typeOf(head), "map"))) return undefined;
  const declared = elementsOf(checker, propertyOf(checker, checker.getTypeAtLocation(call), "requires"));
  const entry = [...declared, ...written.map(typeOf)].find(hasKey);
  const [read] = membersOf(propertyOf(checker, entry, "~reads"));
  return entry && !read ? undefined : (textOf(propertyOf(checker, propertyOf(checker, read, "~sd"), "name")) ?? key);
}
