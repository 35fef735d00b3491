// The comment `sd-logic-ignore`, which silences the warnings of a line.
import type { ts } from "ts-morph";
import { memoized } from "../data-flow/syntax.js";

/** The lines that a `sd-logic-ignore` comment covers: its own, and the next if it stands alone. */
const ignoredLines = memoized((file: ts.SourceFile): ReadonlySet<number> => {
  const comments = file.text.matchAll(/(?:\/\/|\/\*)[ \t]*sd-logic-ignore\b/g);
  return new Set(
    Array.from(comments, ({ index }) => {
      const { line, character } = file.getLineAndCharacterOfPosition(index);
      return file.text.slice(index - character, index).trim() === "" ? line + 1 : line;
    }),
  );
});

export function isIgnored(syntax: ts.Node): boolean {
  const file = syntax.getSourceFile();
  const lines = ignoredLines(file);
  return lines.size > 0 && lines.has(file.getLineAndCharacterOfPosition(syntax.getStart()).line);
}
