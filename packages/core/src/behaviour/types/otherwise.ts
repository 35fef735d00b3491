// The type of an `otherwise`, and the check of its keys. ../otherwise.ts is the run-time twin.
import type { UnlessRefused } from "../../dimension/refused-mark.js";
import type { AnySd } from "../../dimension/sd.js";
import type { Refusal } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { Reads, TypesOf } from "../../wiring/types/table.js";
import type { IfVisible } from "../../wiring/types/visible.js";
import type { NotInside } from "../messages.js";
import type { Held } from "../otherwise.js";
import type { Within } from "./ownership.js";

/** The parameter type for an `otherwise` with the keys `Keys`, of a behaviour that runs the nodes `N`. */
export type Otherwise<Name extends string, N extends AnyNode, Keys extends string> = {
  readonly [Key in Keys]: NoInfer<Default<Name, N, Within<N>, Key>>;
} & NoInfer<Suggested<Within<N>["name"]>>;

/** What an editor offers as keys. */
type Suggested<Names extends string> = IfVisible<Names, { readonly [Key in Names]?: unknown }, unknown>;

type Default<Name extends string, N extends AnyNode, S extends AnySd, Key extends string> = IfVisible<
  S["name"] | Key,
  Key extends S["name"]
    ? TypesOf<S>[Key] | Held<TypesOf<S>[Key]>
    : Misnamed<UnlessRefused<Reads<N>, NotInside<Name, Key>>>,
  unknown
>;

type Misnamed<Why> = [Why] extends [never] ? unknown : Refusal<Why>;
