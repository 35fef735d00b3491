// What an expression may stand for, as far as the source shows. Numbers and all else that has no identity are left out.
import type { ts } from "ts-morph";
import type { Code } from "./syntax.js";

export type Value =
  /** A function, an object or a text, by the syntax that makes it and the call in which that ran. */
  | { readonly is: "made"; readonly syntax: ts.Node; readonly scope: Scope }
  /** The argument of a node's logic. */
  | { readonly is: "argument" }
  /** The value under one of its keys, or any part of that. */
  | { readonly is: "required"; readonly key: string }
  /** A new collection whose members are those of another. */
  | { readonly is: "copy"; readonly of: Value }
  /** Something of the platform's or of a package, such as `Math.random`. */
  | { readonly is: "global"; readonly path: string };

export type Values = readonly Value[];

/** One call of a function, or all that lies outside any known call. */
export interface Scope {
  readonly code: Code | undefined;
  /** The scope in which the function was made. */
  readonly parent: Scope | undefined;
  /** `undefined` if the caller is not known. */
  readonly given: readonly Values[] | undefined;
  readonly self: Values;
  /** Whether it is part of a tick. What is made in any other scope lasts from tick to tick. */
  readonly inTick: boolean;
  /** The values of the syntax in it that has been traced. */
  readonly known: Map<ts.Node, Values>;
}

/** A function, with the scope in which it was made. */
export interface Closure {
  readonly is: "made";
  readonly syntax: Code;
  readonly scope: Scope;
}

export const made = (syntax: ts.Node, scope: Scope): Values => [{ is: "made", syntax, scope }];

export const copiesOf = (values: Values): Values => values.map((of) => (of.is === "copy" ? of : { is: "copy", of }));
