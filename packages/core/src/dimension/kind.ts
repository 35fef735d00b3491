// The kinds of dimension: `Number`, `Boolean`, `String`, `typed<T>()` and a Standard Schema.
import { demand, isObject } from "../errors/arguments.js";

/** The kind of a dimension whose type only the compiler knows. Made by {@link typed}. */
export interface Typed<T> {
  readonly "~typed": T;
}

/** The part of https://standardschema.dev that a dimension uses. */
export interface Schema<T = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: T } | undefined;
  };
}

export type Kind = NumberConstructor | BooleanConstructor | StringConstructor | Typed<unknown> | Schema;

/** The type of the values of a kind. */
export type ValueOf<K> = K extends NumberConstructor
  ? number
  : K extends BooleanConstructor
    ? boolean
    : K extends StringConstructor
      ? string
      : K extends Typed<infer T>
        ? T
        : K extends Schema<infer T>
          ? T
          : never;

/** Says what is wrong with a value, or returns `undefined` for a good one. */
export type Guard = (value: unknown) => string | undefined;

const TYPED = { "~typed": undefined };

/** The kind for any TypeScript type, as in `sd("pose", typed<Pose>())`. Its values are not checked at run time. */
export const typed = <T>(): Typed<T> => TYPED as Typed<T>;

/** What `typeof` gives for values of this kind, if it is `Number`, `Boolean` or `String`. */
export const primitiveOf = (kind: unknown): string | undefined =>
  kind === Number ? "number" : kind === Boolean ? "boolean" : kind === String ? "string" : undefined;

// ArkType's schemas are functions.
export const isSchema = (kind: unknown): kind is Schema =>
  typeof (kind as Schema | undefined)?.["~standard"]?.validate === "function";

export function demandKind(kind: unknown, name: string): void {
  const known = primitiveOf(kind) || isSchema(kind) || (isObject(kind) && "~typed" in kind);
  demand(known, `the kind of "${name}"`, "Number, Boolean, String, typed<T>() or a Standard Schema", kind);
}

/** Tells a promise, and marks it handled: the caller reports it, so its rejection must not end the process too. */
export function isPromise(value: unknown): boolean {
  const thenable = isObject(value) && typeof value.then === "function";
  if (value instanceof Promise) value.catch(() => {});
  return thenable;
}
