// The faults that any behaviour can have. ../ownership.ts finds the same at run time.
import type { UnlessRefused } from "../../dimension/refused-mark.js";
import type { AnyRead } from "../../dimension/requirement.js";
import type { AnySd } from "../../dimension/sd.js";
import type { Conflicting, Cycle, Overwriting } from "../../errors/messages.js";
import type { Fits, IsPattern, Located, Or } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { ByName, Needs, Reads, TypesOf, Writes, WrittenTypes } from "../../wiring/types/table.js";
import type { Unmet } from "../../wiring/types/unmet.js";
import type { TestedEarly } from "../messages.js";
import type { IsUnseen, Merged, Part, Within } from "./ownership.js";

/** What a behaviour's parts are checked against. */
interface Context<
  Name extends string = string,
  Own extends string = string,
  Inside extends string = string,
  Types extends ByName = ByName,
  Shared = unknown,
  SharedTypes extends ByName = ByName,
> {
  readonly name: Name;
  /** The names that it estimates itself. */
  readonly own: Own;
  /** Those, and all that are estimated within it. */
  readonly inside: Inside;
  readonly types: Types;
  readonly shared: Shared;
  readonly sharedTypes: SharedTypes;
}

type ContextOf<Name extends string, All extends AnySd, Statuses extends AnySd, Shared> = Context<
  Name,
  Statuses["name"],
  (All | Statuses)["name"],
  TypesOf<All>,
  Shared | Statuses["name"],
  TypesOf<Statuses | Merged<TypesOf<All>, Shared>>
>;

/** The faults of the parts `P`, of a behaviour that estimates `Statuses` and shares `Shared`. */
export type PartFaults<Name extends string, P extends Part, Statuses extends AnySd, Shared> =
  true extends IsUnseen<P["run"]>
    ? never
    : UnlessRefused<
        Reads<P["run"]> | P["tests"],
        EachPart<P, ContextOf<Name, Within<P["run"]>, Visible<Statuses>, Shared & Within<P["run"]>["name"]>>
      >;

/** A behaviour with a name that is plain `string` has statuses that no check can tell from other dimensions. */
type Visible<Statuses extends AnySd> = Statuses extends unknown
  ? true extends IsPattern<Statuses["name"]>
    ? never
    : Statuses
  : never;

type EachPart<P extends Part, C extends Context> = P extends unknown
  ? Located<P["at"], Or<RunFault<P["run"], P["awaited"], C>, ExitFault<P["tests"], P["run"], C>>>
  : never;

type RunFault<N extends AnyNode, Awaited extends AnyRead, C extends Context> = N extends unknown
  ?
      | Overwriting<N["name"], Within<N>["name"] & C["own"], C["name"]>
      | Conflicting<C["name"], Disputed<Within<N>, C["types"]>, N["name"]>
      | Cycle<N["name"], Needs<N> & Writes<N>, N["name"]>
      | TestedTooEarly<N["name"], Awaited, C["inside"]>
      | Misread<N["name"], Reads<N>, N, C>
  : never;

type ExitFault<Tests extends AnyRead, N extends AnyNode, C extends Context> = [Tests] extends [never]
  ? never
  : Or<TestedTooEarly<C["name"], Tests, C["inside"]>, Misread<C["name"], Tests, N, C>>;

/** The fault of reads that belong to no one part: a machine's own exits, or a `by`. */
export type OuterFault<Name extends string, Tests extends AnyRead, N extends AnyNode, Statuses extends AnySd, Shared> =
  true extends IsUnseen<N>
    ? never
    : UnlessRefused<
        Reads<N> | Tests,
        ExitFault<Tests, never, ContextOf<Name, Within<N>, Visible<Statuses>, Shared & Within<N>["name"]>>
      >;

/** Exits are tested before any state runs, so they cannot have this tick's value of what is estimated `Inside`. */
type TestedTooEarly<Reader extends string, Tests extends AnyRead, Inside> = string extends Tests["~now"]
  ? never
  : TestedEarly<Reader, Tests["~now"] & Inside>;

/** Reads that are supplied within, by the node `N` or as shared, but as another type. */
type Misread<Reader extends string, Read extends AnyRead, N extends AnyNode, C extends Context> = Or<
  Conflicting<Reader, Unmet<Read["~sd"], WrittenTypes<N>, Writes<N>, never>["name"], N["name"]>,
  Conflicting<Reader, Unmet<Read["~sd"], C["sharedTypes"], C["shared"], never>["name"], C["name"]>
>;

/** The names among `S` that another part estimates as another type. Parts may differ in which texts or numbers they give. */
type Disputed<S extends AnySd, Types extends ByName> = S extends unknown
  ? Fits<Types[S["name"]], Widened<S["~value"]>> extends true
    ? never
    : S["name"]
  : never;

type Widened<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T;
