// The faults that any behaviour can have. ../ownership.ts finds the same at run time.
import type { UnlessRefused } from "../../dimension/refused-mark.js";
import type { AnyRead } from "../../dimension/requirement.js";
import type { AnySd } from "../../dimension/sd.js";
import type { Conflicting, Cycle, Overwriting } from "../../errors/messages.js";
import type { Accuse, Fits, Or } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { ByName, Needs, Reads, TypesOf, Writes, WrittenTypes } from "../../wiring/table.js";
import type { Unmet } from "../../wiring/unmet.js";
import type { TestedEarly } from "../messages.js";
import type { IsUnseen, Merged, Part, Within } from "./ownership.js";

/** What a behaviour's parts are checked against. */
interface Whole<
  Name extends string = string,
  Reported extends string = string,
  Inside extends string = string,
  Types extends ByName = ByName,
  Shared = unknown,
  SharedTypes extends ByName = ByName,
> {
  readonly name: Name;
  /** The names that it estimates itself. */
  readonly reported: Reported;
  /** Those, and all that are estimated within it. */
  readonly inside: Inside;
  readonly types: Types;
  readonly shared: Shared;
  readonly sharedTypes: SharedTypes;
}

type WholeOf<Name extends string, All extends AnySd, Reports extends AnySd, Shared> = Whole<
  Name,
  Reports["name"],
  (All | Reports)["name"],
  TypesOf<All>,
  Shared | Reports["name"],
  TypesOf<Reports | Merged<TypesOf<All>, Shared>>
>;

/** The guilty ones among the parts `P`, of a behaviour that estimates `Reports` and shares `Shared`. */
export type PartFaults<Name extends string, P extends Part, Reports extends AnySd, Shared> =
  true extends IsUnseen<P["run"]>
    ? never
    : UnlessRefused<
        Reads<P["run"]> | P["tests"],
        EachPart<P, WholeOf<Name, Within<P["run"]>, Seen<Reports>, Shared & Within<P["run"]>["name"]>>
      >;

/** A behaviour with a name that is plain `string` has reports that no check can tell from other dimensions. */
type Seen<Reports extends AnySd> = Reports extends unknown
  ? Record<never, never> extends Record<Reports["name"], true>
    ? never
    : Reports
  : never;

type EachPart<P extends Part, W extends Whole> = P extends unknown
  ? Accuse<P["at"], Or<RunFault<P["run"], P["awaited"], W>, ExitFault<P["tests"], P["run"], W>>>
  : never;

type RunFault<N extends AnyNode, Awaited extends AnyRead, W extends Whole> = N extends unknown
  ?
      | Overwriting<N["name"], Within<N>["name"] & W["reported"], W["name"]>
      | Conflicting<W["name"], Disputed<Within<N>, W["types"]>, N["name"]>
      | Cycle<N["name"], Needs<N> & Writes<N>, N["name"]>
      | Early<N["name"], Awaited, W["inside"]>
      | Misread<N["name"], Reads<N>, N, W>
  : never;

type ExitFault<Tests extends AnyRead, N extends AnyNode, W extends Whole> = [Tests] extends [never]
  ? never
  : Or<Early<W["name"], Tests, W["inside"]>, Misread<W["name"], Tests, N, W>>;

/** The fault of reads that belong to no one part: a machine's own exits, or a `by`. */
export type OuterFault<Name extends string, Tests extends AnyRead, N extends AnyNode, Reports extends AnySd, Shared> =
  true extends IsUnseen<N>
    ? never
    : UnlessRefused<
        Reads<N> | Tests,
        ExitFault<Tests, never, WholeOf<Name, Within<N>, Seen<Reports>, Shared & Within<N>["name"]>>
      >;

/** Exits are tested before any state runs, so they cannot have this tick's value of what is estimated `Inside`. */
type Early<Reader extends string, Tests extends AnyRead, Inside> = TestedEarly<Reader, Tests["~now"] & Inside>;

/** Reads that are supplied within, by the node `N` or as shared, but as another type. */
type Misread<Reader extends string, Read extends AnyRead, N extends AnyNode, W extends Whole> = Or<
  Conflicting<Reader, Unmet<Read["~sd"], WrittenTypes<N>, Writes<N>, never>["name"], N["name"]>,
  Conflicting<Reader, Unmet<Read["~sd"], W["sharedTypes"], W["shared"], never>["name"], W["name"]>
>;

/** The names among `S` that another part estimates as another type. Parts may differ in which texts or numbers they give. */
type Disputed<S extends AnySd, Types extends ByName> = S extends unknown
  ? Fits<Types[S["name"]], Widened<S["~value"]>> extends true
    ? never
    : S["name"]
  : never;

type Widened<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T;
