// The types of what goes into `feed` and what comes out.
import type { IsUnion, Located, Refuse } from "@sd-logic/core/internal";
import type { AnyNode, AnySd, Held, Param } from "sd-logic";

type Read<N extends AnyNode> = N["requires"][number]["~reads"]["~sd"];

type Estimated<N extends AnyNode> = N["estimates"][number];

/** What `N` reads and does not estimate itself, less the parameters. */
type Outside<N extends AnyNode> = Exclude<Read<N>, Param | { readonly name: Estimated<N>["name"] }>;

/** A mapped type with no keys would take any object. */
type OrEmpty<S, Table> = [S] extends [never] ? Readonly<Record<string, never>> : Table;

/** What a behaviour estimates in some of its states only. */
type Locals<N> = N extends { readonly "~locals": infer S extends AnySd } ? S : never;

/** A value for each tick, or one for all. An array as the one value needs `Hold`, or it would be taken for the list. */
type Values<T> = readonly T[] | Exclude<T, readonly unknown[]> | Held<T>;

type Needed<N extends AnyNode> = { readonly [S in Outside<N> as S["name"]]: Values<S["~value"]> };

/** As an `otherwise` around `N` would give them. */
type Shared<N extends AnyNode> = { readonly [S in Locals<N> as S["name"]]?: Values<S["~value"]> };

/** The values of each dimension that `N` needs from outside. A node whose type is just `AnyNode` takes any. */
export type Given<N extends AnyNode> = string extends Read<N>["name"]
  ? Readonly<Record<string, unknown>>
  : [Locals<N>] extends [never]
    ? OrEmpty<Outside<N>, Needed<N>>
    : Needed<N> & Shared<N>;

export type NotFed<
  N extends string,
  S extends string,
> = `Never_written_req: ${N} requires "${S}", but feed is given no values of it.`;

/** The sentence for a dimension that is not among the names `Keys`. It goes on the one key that may be its misspelling. */
type Unfed<
  N extends AnyNode,
  Keys extends string,
  Unknown extends string = Exclude<Keys, (Outside<N> | Locals<N>)["name"]>,
> = [Unknown] extends [never]
  ? NotFed<N["name"], Exclude<Outside<N>["name"], Keys>>
  : true extends IsUnion<Unknown>
    ? never
    : Located<Unknown, NotFed<N["name"], Exclude<Outside<N>["name"], Keys>>>;

/** The parameter type for the values: `Given`, or the reason why they are refused. The last branch serves to infer `Keys`. */
export type CheckedValues<N extends AnyNode, Keys extends string> = [Keys] extends [unknown]
  ? NoInfer<Refuse<string extends Keys | Read<N>["name"] ? never : Unfed<N, Keys>, Given<N>>>
  : { readonly [Key in Keys]: unknown };

/** A list of values for each dimension that `N` estimates, and for each of its locals that it must be given. */
export type Results<N extends AnyNode> = {
  [S in Estimated<N> | Extract<Locals<N>, Pick<Read<N>, "name">> as S["name"]]: S["~value"][];
};

type Settings<P extends AnySd> = OrEmpty<P, { readonly [S in P as S["name"]]?: S["~value"] | undefined }>;

/** Values for the parameters that `N` reads. */
export type Tuning<N extends AnyNode> = string extends Read<N>["name"]
  ? Readonly<Record<string, number | boolean | string | undefined>>
  : Settings<Extract<Read<N>, Param>>;
