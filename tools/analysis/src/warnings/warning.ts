import type { ts } from "ts-morph";

/** A warning in terms of the compiler's own syntax. */
export interface Warning {
  readonly node: string | undefined;
  readonly sd: string | undefined;
  /** It begins with the code. */
  readonly message: string;
  readonly at: ts.Node;
  readonly related: readonly { readonly at: ts.Node; readonly message: string }[];
}
