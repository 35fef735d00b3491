// A repair, and the small edits and pieces of source text that repairs are made of.
import { printable } from "@sd-logic/show/text";
import type { Node } from "ts-morph";
import { type Edit, lineEndAt } from "./edit.js";

export interface Repair {
  readonly title: string;
  /** Whether it leaves no choice, so that `--fix` may apply it. */
  readonly automatic: boolean;
  /** They do not overlap, and may lie in several files. */
  readonly edits: readonly Edit[];
}

export const replace = (syntax: Node, text: string): Edit => ({
  file: syntax.getSourceFile().getFilePath(),
  start: syntax.getStart(),
  end: syntax.getEnd(),
  text,
});

export const before = (syntax: Node, text: string): Edit => ({ ...replace(syntax, text), end: syntax.getStart() });

export const after = (syntax: Node, text: string): Edit => ({ ...replace(syntax, text), start: syntax.getEnd() });

/** Puts a property before `next`, on a line of its own if that has one. */
export function propertyBefore(next: Node, property: string): Edit {
  const gap = next.isFirstNodeOnLine()
    ? lineEndAt(next.getSourceFile().getFullText(), next.getStart()) + next.getIndentationText()
    : " ";
  return before(next, `${property},${gap}`);
}

export const isIdentifier = (text: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

/** A string literal, in the quotes that the file of `near` uses. */
export function quoted(text: string, near: Node): string {
  const literal = printable(JSON.stringify(text));
  const isSingle = near.getSourceFile().getImportDeclarations()[0]?.getModuleSpecifier().getText().startsWith("'");
  return isSingle && !/['"]/.test(text) ? `'${literal.slice(1, -1)}'` : literal;
}

/** A property's name, as an object literal or a pattern writes it. */
export const keyText = (key: string, near: Node): string => (isIdentifier(key) ? key : quoted(key, near));

/** What follows an object to read its property `key`. */
export const accessText = (key: string, near: Node): string =>
  isIdentifier(key) ? `.${key}` : `[${quoted(key, near)}]`;
