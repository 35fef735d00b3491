// An error or a warning at a place in the source, as the command and the language server get it.

import type { Finding, InnerFinding } from "@sd-logic/core/internal";
import type { Node, SourceFile } from "ts-morph";
import type { NodeList } from "../declarations/lists.js";
import type { NodeTree } from "../declarations/node-tree.js";
import type { Spec } from "../declarations/spec.js";

/** A stretch of a source file, in UTF-16 code units. */
export interface Site {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export const siteOf = (syntax: Node): Site => ({
  file: syntax.getSourceFile(),
  start: syntax.getStart(),
  end: syntax.getEnd(),
});

/** Another place that a problem involves. */
export interface Related {
  readonly site: Site;
  readonly message: string;
}

/** A fault in a list. `at`, `other` and `cycle` are positions in its `entries`; `at` is -1 for the list as a whole. */
export interface ListFinding extends Omit<InnerFinding<NodeTree>, "code" | "guilty"> {
  readonly code: Finding["code"] | "Unchecked_nodes";
  readonly guilty?: NodeTree;
  /** The name of the entry at `at`, if the types show it. */
  readonly node: string | undefined;
  /** The entry at `at`, or the whole list. */
  readonly syntax: Node;
  /** The compile error for which the types cannot see the entry. */
  readonly error?: Node;
}

/** What the repairs need to know of a problem. */
export type Cause =
  /** `isInner` is set if it concerns nodes within those that the list names. */
  | { readonly is: "list"; readonly list: NodeList; readonly finding: ListFinding; readonly isInner: boolean }
  | { readonly is: "extra"; readonly spec: Spec; readonly key: string }
  /** `bareUses` are the uses of the key as a bare name, which `logic` has yet to take from its argument. */
  | { readonly is: "undeclared"; readonly spec: Spec; readonly key: string; readonly bareUses: readonly Node[] };

export interface Problem {
  /** An error has none. */
  readonly severity?: "warning";
  readonly code: string;
  readonly node: string | undefined;
  readonly sd: string | undefined;
  /** It begins with the code. */
  readonly message: string;
  /** The text to change. It may lie in a file that `owner` imports. */
  readonly site: Site;
  /** The call or type that is wrong. */
  readonly owner: Node;
  readonly related: readonly Related[];
  readonly cause?: Cause;
}

export const codeOf = (message: string): string => message.slice(0, message.indexOf(":"));

/** Each item whose key is new. */
export function distinct<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** Each mistake once. Several lists may hold the same faulty part, and the first to be checked names it. */
export const distinctProblems = (problems: readonly Problem[]): Problem[] =>
  distinct(problems, ({ site, code, sd, message, cause }) => {
    const isOfPart = cause?.is === "list" && cause.isInner;
    return JSON.stringify([site.file.getFilePath(), site.start, code, sd, isOfPart || message]);
  });
