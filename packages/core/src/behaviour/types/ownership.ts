// Which of a behaviour's dimensions are shared and which are local, and which reads the outside must supply.
// ../ownership.ts is the run-time twin.
import type { Outward } from "../../compose/outward.js";
import type { MarkIn } from "../../dimension/refused-mark.js";
import type { AnyRead, AnyRequirement, Requirement } from "../../dimension/requirement.js";
import type { AnySd, Sd } from "../../dimension/sd.js";
import type { OneOf } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { Behaviour, LocalsOf } from "../../node/traits.js";
import type { Mentioned } from "../../wiring/mentioned.js";
import type { ByName, Reads, TypesOf, Writes, Written } from "../../wiring/table.js";
import type { HasWide } from "../../wiring/visible.js";
import type { Field } from "./fields.js";

/** A state, a step, a case, or all the members of a parallel. */
export interface Part<
  At extends PropertyKey = PropertyKey,
  Run extends AnyNode = AnyNode,
  Tests extends AnyRead = AnyRead,
  Awaited extends AnyRead = AnyRead,
> {
  /** Its key or position in the argument. */
  readonly at: At;
  /** `never` if it runs nothing. */
  readonly run: Run;
  /** What its exits read. */
  readonly tests: Tests;
  /** What its `run` tests, if an exit waits for that to finish. */
  readonly awaited: Awaited;
}

export type RunOf<StateOrStep> = Extract<Field<StateOrStep, "run">, AnyNode>;

/** As `Mentioned`, for the parts `P`. */
export type Named<P extends Part> = Mentioned<P["run"]> | P["tests"]["~sd"]["name"];

/** All that the nodes `N` may estimate. */
export type Within<N extends AnyNode> = Written<N> | LocalsOf<N>;

/** `true` if the types cannot see what the nodes `N` estimate. Then all is left to the run time. */
export type IsUnseen<N extends AnyNode> = HasWide<Within<N>["name"]>;

/** The names that every one of `Runs` estimates. One that is `undefined` estimates none. */
export type Always<Runs> = string & keyof (Runs extends AnyNode ? Record<Writes<Runs>, true> : unknown);

/** The dimensions `Names`, each with all the types that it is estimated as. */
export type Merged<Types extends ByName, Names> = Names extends string ? Sd<Names, Types[Names]> : never;

type Listed<Types extends ByName, Names, Found extends readonly AnySd[]> = [Names] extends [never]
  ? Found
  : OneOf<Names> extends infer Name extends string
    ? Listed<Types, Exclude<Names, Name>, [...Found, Sd<Name, Types[Name]>]>
    : never;

type Except<S extends AnySd, Names> = S extends unknown ? (S["name"] extends Names ? never : S) : never;

/** What a part reads, less what its own `run` supplies and nothing shares. */
type Unresolved<P extends Part, Shared> = P extends unknown
  ? ReadsExcept<Reads<P["run"]> | P["tests"], Exclude<Writes<P["run"]>, Shared>>
  : never;

type ReadsExcept<Read extends AnyRead, Names> = Read extends unknown
  ? Read["~sd"]["name"] extends Names
    ? never
    : Read
  : never;

/**
 * The node of the parts `P`. It estimates `Reports` itself, and shares those and the names `Shared`.
 * `Tests` is what it reads on behalf of no one part.
 */
export type Owner<
  Name extends string,
  P extends Part,
  Reports extends readonly AnySd[],
  Shared,
  Tests extends AnyRead,
  Finishes extends boolean,
> =
  true extends IsUnseen<P["run"]>
    ? Behaviour<
        Name,
        readonly (AnyRequirement | MarkIn<Reads<P["run"]> | P["tests"] | Tests>)[],
        readonly AnySd[],
        AnySd,
        Finishes,
        never
      >
    : Made<
        Name,
        | Outward<Tests, Shared | Reports[number]["name"]>
        | Outward<Unresolved<P, Shared>, Shared | Reports[number]["name"]>,
        Listed<TypesOf<Within<P["run"]>>, Shared & Within<P["run"]>["name"], Reports>,
        Except<Written<P["run"]>, Shared> | Except<LocalsOf<P["run"]>, Shared>,
        Finishes,
        Finishes extends true ? Tests | P["tests"] | P["awaited"] : never
      >;

/** The compiler works out an alias's arguments at once, and an interface's on demand, which would nest as behaviours do. */
type Made<
  Name extends string,
  Read extends AnyRead,
  E extends readonly AnySd[],
  Locals extends AnySd,
  Finishes extends boolean,
  Tests extends AnyRead,
> = E extends unknown ? Behaviour<Name, [Requirement<"reads", never, Read>], E, Locals, Finishes, Tests> : never;
