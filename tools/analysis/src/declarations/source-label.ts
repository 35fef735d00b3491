// A condition, a duration or a list in a few words, as the core's `labelOf` gives it at run time.
import { type Argument, constantOf, itemsOf, optionsOfCall, readsOfArgument } from "./argument.js";
import { libraryCallOf } from "./factories.js";
import { originOf } from "./origin.js";
import { chainOf, libraryName } from "./spec.js";
import { checkerOf, propertyOf } from "./types.js";

/** The options of the call of `lang` that a source begins with, if the source shows them. */
function langOptions({ syntax, isWritten }: Argument): Map<string, Argument> | undefined {
  const call = isWritten ? libraryCallOf(originOf(chainOf(syntax).head).value) : undefined;
  return libraryName(call) === "lang" ? optionsOfCall(call) : undefined;
}

/** What a source reads: each dimension, or in its place the name of the outermost named lang that reads it. */
function namesIn(source: Argument, within: readonly Argument["syntax"][] = []): string[] {
  const reads = readsOfArgument(source).map(({ sd }) => sd);
  const options = within.includes(source.syntax) ? undefined : langOptions(source);
  const name = constantOf(options?.get("name"));
  if (name !== undefined) return reads.map(() => `${name}`);
  const entries = options && itemsOf(options.get("requires"));
  const inner = entries?.flatMap((entry) => namesIn(entry, [...within, source.syntax])) ?? [];
  // Within a generic factory, the entries do not show their dimensions.
  return inner.length >= reads.length ? inner : reads;
}

/** A dimension, a past read, a lang or a constant, in a few words. */
export function labelOf(source: Argument): string {
  const has = (key: string): boolean => propertyOf(checkerOf(source.syntax), source.type, key) !== undefined;
  if (!has("~reads")) return `${constantOf(source) ?? source.syntax.getText()}`;
  const [read] = readsOfArgument(source);
  if (read && !has("map")) return read.depth === 0 ? read.sd : `${read.sd}.past(${read.depth ?? "n"})`;
  const name = chainOf(source.syntax).calls.has("map") ? undefined : constantOf(langOptions(source)?.get("name"));
  return name === undefined ? `lang(${[...new Set(namesIn(source))].join(", ")})` : `${name}`;
}
