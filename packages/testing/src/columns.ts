// The types of what goes into `feed` and what comes out.
import type { AnyNode, AnySd, Param } from "sd-logic";

type Read<N extends AnyNode> = N["requires"][number]["~reads"]["~sd"];

type Estimated<N extends AnyNode> = N["estimates"][number];

/** What `N` reads and does not estimate itself, less the parameters. */
type Outside<N extends AnyNode> = Exclude<Read<N>, Param | { readonly name: Estimated<N>["name"] }>;

/** A mapped type with no keys would take any object. */
type OrEmpty<S, Table> = [S] extends [never] ? Readonly<Record<string, never>> : Table;

/** A list of values for each dimension that `N` needs from outside. A node whose type is just `AnyNode` takes any. */
export type Given<N extends AnyNode> = string extends Read<N>["name"]
  ? Readonly<Record<string, readonly unknown[]>>
  : OrEmpty<Outside<N>, { readonly [S in Outside<N> as S["name"]]: readonly S["~value"][] }>;

/** A list of values for each dimension that `N` estimates. */
export type Results<N extends AnyNode> = { [S in Estimated<N> as S["name"]]: S["~value"][] };

type Settings<P extends AnySd> = OrEmpty<P, { readonly [S in P as S["name"]]?: S["~value"] | undefined }>;

/** Values for the parameters that `N` reads. */
export type Tuning<N extends AnyNode> = string extends Read<N>["name"]
  ? Readonly<Record<string, number | boolean | string | undefined>>
  : Settings<Extract<Read<N>, Param>>;
