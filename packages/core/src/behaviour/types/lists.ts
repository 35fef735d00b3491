// The checks of a list `of` and its `item`, which `forEach` and `instances` both have.
import type { AnySd } from "../../dimension/sd.js";
import type { Fits, Refuse } from "../../errors/refuse.js";
import type { NotList, WrongItem } from "../messages.js";
import type { Source } from "./sources.js";

export type ElementOf<Of extends Source<unknown>> = Of["~value"] extends readonly (infer Element)[] ? Element : never;

/**
 * The parameter type for `of`: `Of`, or the reason why it is refused. `Fault` is any that it has although it is a list.
 * `Of` is its bound where the compiler has inferred nothing, as after a misspelt key, which it then names itself.
 */
export type CheckedList<Name extends string, Of extends Source<unknown>, Fault = never> = Refuse<
  Fits<Of["~value"], readonly unknown[]> extends true ? Fault : Source<unknown> extends Of ? never : NotList<Name>,
  Of
>;

/** The parameter type for `item`: `Item`, if it can hold each element of the list. */
export type CheckedItem<Name extends string, Of extends Source<unknown>, Item extends AnySd> = Refuse<
  Fits<ElementOf<Of>, Item["~value"]> extends true ? never : WrongItem<Name, Item["name"]>,
  Item
>;
