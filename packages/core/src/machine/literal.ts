// Counting a result's keys makes V8 build the object, which costs more than most logic does. Where a
// function's source shows that it can only return the right keys, there is nothing left to count.
// Any doubt gives `false`, and the keys are then counted on every tick.
import type { Logic } from "../dimension/requirement.js";

/** What takes a full parser to see past: templates, escapes, comments, and two slashes on a line, as in a regular expression. */
const UNCLEAR = /[`\\]|\/\*|\/.*\/|<!--|-->/;
/** An arrow, function or method up to its body, unless it is async or a generator. */
const HEAD = /^(?!async)(?:[\w$]+\s*=>|[\w$\s]*\([^()"']*\)\s*(?:=>|(?=\{)))/;
const TOKEN = /"[^"]*"|'[^']*'|[\w$]+|\S/g;
/** After a line feed only: JavaScript's other line ends may stand within a string. */
const COMMENT_LINE = /\n\s*\/\/.*/g;

/** A function's source, less its comment lines. */
export const sourceOf = (logic: Logic): string => Function.prototype.toString.call(logic).replace(COMMENT_LINE, "");

/** The key that a token spells. A number spells none, since `1e3` is the key "1000". */
const keyOf = (token = ""): string => token.replace(/^\d.*|^["']|["']$/g, "");

/** Whether `logic` can return nothing but a new object with just `keys`, or `undefined`. */
export function returnsJust(logic: Logic, keys: readonly string[]): boolean {
  const source = sourceOf(logic);
  if (UNCLEAR.test(source) || !HEAD.test(source)) return false;
  const tokens: string[] = source.replace(HEAD, "").match(TOKEN) ?? [];
  const is = (index: number, marks: string): boolean => marks.includes(tokens[index] as string);

  /** The index after the literal that begins at `start`, or -1 unless it has just `keys`. */
  function afterLiteral(start: number): number {
    const missing = new Set(keys);
    for (let i = start, depth = 0; is(start, "{") && i < tokens.length; i++) {
      if (is(i, "([{")) depth++;
      if (is(i, ")]}") && --depth === 0) return missing.size > 0 ? -1 : i + 1;
      const entryFollows = depth === 1 && is(i, "{,") && !is(i + 1, "}");
      if (entryFollows && !(missing.delete(keyOf(tokens[i + 1])) && is(i + 2, ":,}"))) break;
    }
    return -1;
  }

  if (is(0, "(")) return afterLiteral(1) === tokens.length - 1;
  // A bound or native function shows a body too, but no `return`.
  const block = is(0, "{") && tokens.includes("return");
  return block && tokens.every((token, i) => token !== "return" || is(afterLiteral(i + 1), ";}"));
}
