// Which of a behaviour's dimensions are shared and which are local, and which reads the outside must supply.
// ../ownership.ts is the run-time twin.
import type { Outward } from "../../compose/outward.js";
import type { MarkIn } from "../../dimension/refused-mark.js";
import type { AnyRead, AnyRequirement } from "../../dimension/requirement.js";
import type { AnySd, Sd } from "../../dimension/sd.js";
import type { OneOf } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { Answer, AsBoolean, Behaviour, LocalsOf } from "../../node/traits.js";
import type { CompositeNodeOf } from "../../wiring/types/composite-node.js";
import type { InnerNodeOf, Nested } from "../../wiring/types/inner-nodes.js";
import type { Mentioned } from "../../wiring/types/mentioned.js";
import type { ByName, Reads, TypesOf, Writes, Written } from "../../wiring/types/table.js";
import type { HasWide } from "../../wiring/types/visible.js";
import type { Field } from "./fields.js";

/** A state, a step, a case, or all the members of a parallel. */
export interface Part<
  At extends PropertyKey = PropertyKey,
  Run extends AnyNode = AnyNode,
  Tests extends AnyRead = AnyRead,
  Awaited extends AnyRead = AnyRead,
  Path extends string = string,
> {
  /** Its key or position in the argument. */
  readonly at: At;
  /** `never` if it runs nothing. */
  readonly run: Run;
  /** What its exits read. */
  readonly tests: Tests;
  /** What its `run` tests, if an exit waits for that to finish. */
  readonly awaited: Awaited;
  /** What comes between the behaviour's name and that of its `run`, in a full name. */
  readonly path: Path;
}

export type RunOf<StateOrStep> = Extract<Field<StateOrStep, "run">, AnyNode>;

/** As `Mentioned`, for the parts `P`. */
export type MentionedBy<P extends Part> = Mentioned<P["run"]> | P["tests"]["~sd"]["name"];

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

export type ReadsExcept<Read extends AnyRead, Names> = Read extends unknown
  ? Read["~sd"]["name"] extends Names
    ? MarkIn<Read>
    : Read
  : never;

/** What the exits of the parts `P` read of anything but their own `run`. */
type ExitNames<P extends Part> = P extends unknown ? Exclude<P["tests"]["~sd"]["name"], Writes<P["run"]>> : never;

type MembersOf<P extends Part, Shared> = P extends unknown
  ? Nested<P["run"], P["path"], Writes<P["run"]> | Shared, "">
  : never;

/** Whether a behaviour can succeed and whether it can fail, and what it reads at the start of a tick to tell. */
export interface Ends<
  Succeeds extends boolean = boolean,
  Fails extends Answer = Answer,
  Tests extends AnyRead = AnyRead,
> {
  readonly succeeds: Succeeds;
  readonly fails: Fails;
  readonly tests: Tests;
}

/** What the parts `P` read at the start of a tick. */
export type TestedBy<P extends Part> = P["tests"] | P["awaited"];

/** The dimensions that a behaviour estimates itself: `Always`, and `NAME/failed` if it can fail. */
export type Statuses<Name extends string, Always extends readonly AnySd[], Fails extends Answer> = "yes" extends Fails
  ? [...Always, Sd<`${Name}/failed`, boolean>]
  : Always;

/** It is conditional so that the result is a plain `Sd`, in hovers and in users' declaration files. */
export type Done<Name extends string> = Name extends unknown ? Sd<`${Name}/done`, boolean> : never;

/**
 * The node of the parts `P`. It estimates `Own` itself, and shares those and the names `Shared`.
 * `Read` is what it reads on behalf of no one part.
 */
export type BehaviourOf<
  Name extends string,
  P extends Part,
  Own extends readonly AnySd[],
  Shared,
  Read extends AnyRead,
  E extends Ends,
> =
  true extends IsUnseen<P["run"]>
    ? Behaviour<
        Name,
        readonly (AnyRequirement | MarkIn<Reads<P["run"]> | P["tests"] | Read>)[],
        readonly AnySd[],
        AnySd,
        E["succeeds"],
        never,
        AsBoolean<E["fails"]>
      >
    : CompositeNodeOf<
        Name,
        Outward<Read, Shared | Own[number]["name"]> | Outward<Unresolved<P, Shared>, Shared | Own[number]["name"]>,
        Listed<TypesOf<Within<P["run"]>>, Shared & Within<P["run"]>["name"], Own>,
        Except<Written<P["run"]>, Shared> | Except<LocalsOf<P["run"]>, Shared>,
        | InnerNodeOf<"", "", Read["~sd"]["name"] | ExitNames<P>, (Read | P["tests"])["~now"], Own[number]["name"]>
        | MembersOf<P, Shared | Own[number]["name"]>,
        [E["succeeds"], E["fails"]] extends [false, never] ? never : E["tests"],
        E["succeeds"],
        AsBoolean<E["fails"]>
      >;
