import type { AnyNode } from "../../node/node.js";
import type { LocalsOf } from "../../node/traits.js";
import type { Reads, Written } from "./table.js";

/**
 * The names of all the dimensions that the nodes `N` use. A constructor's result type first tests that these are
 * text, so it waits whole while one is a type parameter. A user's declarations can then name it by its exported alias.
 */
export type Mentioned<N extends AnyNode> = (Written<N> | LocalsOf<N> | Reads<N>["~sd"])["name"];
