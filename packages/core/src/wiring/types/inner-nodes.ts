// A composite node's type lists the nodes within it, by names alone, so that an error can name the real reader and
// writer. ../inner-nodes.ts is the run-time twin.
import type { AnyRead } from "../../dimension/requirement.js";
import type { AnySd } from "../../dimension/sd.js";
import type { OneOf, Or } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { HasTraits, LocalsOf } from "../../node/traits.js";
import type { CompositeNode } from "./composite-node.js";
import type { Needs, Reads, Writes } from "./table.js";

/**
 * A node within a composite one. A behaviour is listed too, with what its exits read and what it estimates itself.
 * The tuple keeps this alias's name off the type, since a user's declaration file could not import it.
 */
export type InnerNode<
  Path extends string = string,
  Behaviours extends string = string,
  Read extends string = string,
  Needed extends string = string,
  Written extends string = string,
> = [
  {
    /** What follows the composite node's name in its full name, such as "/fetch/go". */
    path: Path;
    /** The paths of the behaviours that it is in. */
    behaviours: Behaviours;
    /** What it reads that the composite node does not supply. */
    reads: Read;
    /** All that it needs this tick's value of. */
    needs: Needed;
    writes: Written;
  },
][0];

/** Makes an `InnerNode` in another file, where an imported alias would give it its name. */
export type InnerNodeOf<
  Path extends string,
  Behaviours extends string,
  Read extends string,
  Needed extends string,
  Written extends string,
> = Path extends unknown ? InnerNode<Path, Behaviours, Read, Needed, Written> : never;

type ReadNames<N extends AnyNode> = Reads<N>["~sd"]["name"];

type Listed<N> =
  N extends CompositeNode<string, unknown, readonly AnySd[], AnySd, AnyRead, AnyRead, infer Inner>
    ? Extract<Inner, InnerNode>
    : never;

type Itself<N extends AnyNode> = InnerNode<"", never, ReadNames<N>, Needs<N>, Writes<N> | LocalsOf<N>["name"]>;

/** The nodes within `N` if its type lists any, else `N` itself. */
export type InnerNodesOf<N extends AnyNode> = N extends HasTraits ? Or<Listed<N>, Itself<N>> : Itself<N>;

/**
 * The list for a node that has the members `N` under the path `Under`, and supplies them with the names `Supplied`.
 * `Behaviour` is "", its own path, if it is a behaviour.
 */
export type Nested<N extends AnyNode, Under extends string, Supplied, Behaviour extends ""> = N extends unknown
  ? Moved<InnerNodesOf<N>, `${Under}/${N["name"]}`, Exclude<ReadNames<N>, Supplied>, Behaviour>
  : never;

type Moved<I extends InnerNode, To extends string, Outside extends string, Behaviour extends ""> = I extends unknown
  ? InnerNode<`${To}${I["path"]}`, Behaviour | `${To}${I["behaviours"]}`, I["reads"] & Outside, I["needs"], I["writes"]>
  : never;

/** Those of the inner nodes `I` that have the dimension `Name` in the list `Use`. */
export type Using<I extends InnerNode, Use extends "reads" | "needs" | "writes", Name> = I extends unknown
  ? Name extends I[Use]
    ? I
    : never
  : never;

export type ReadersIn<N extends AnyNode, Name> = Using<InnerNodesOf<N>, "reads", Name>;

export type WritersIn<N extends AnyNode, Name> = Using<InnerNodesOf<N>, "writes", Name>;

/** The full name of one of `I`, which are within `N`. It is that of `N` if there is no other. */
export type FullName<N extends AnyNode, I extends InnerNode> = `${N["name"]}${Or<OneOf<Exclude<I["path"], "">>, "">}`;

/** The full name of a node within `N` that reads the dimension `Name`. */
export type ReaderName<N extends AnyNode, Name> = FullName<N, ReadersIn<N, Name>>;

/** The full name of a node within `N` that estimates the dimension `Name`. */
export type WriterName<N extends AnyNode, Name> = FullName<N, WritersIn<N, Name>>;

/** Those of `Paths` that are within no other. */
export type Outermost<Paths extends string> = Exclude<Paths, `${Paths}/${string}`>;

/** Those of `Paths` that have no other within them. */
type Innermost<Paths extends string, All = Paths> = Paths extends unknown
  ? [Extract<All, `${Paths}/${string}`>] extends [never]
    ? Paths
    : never
  : never;

/**
 * The full name of the behaviour within `N` whose `otherwise` must give the dimension `Name`: the innermost that has
 * both a writer and the inner node `Reader`, or else the outermost around a writer.
 */
export type HolderName<N extends AnyNode, Name, Reader extends InnerNode> = `${N["name"]}${HolderPath<
  WritersIn<N, Name>["behaviours"],
  Reader["behaviours"]
>}`;

type HolderPath<AroundWriter extends string, AroundReader extends string> = Or<
  OneOf<Or<Innermost<AroundWriter & AroundReader>, Outermost<AroundWriter>>>,
  ""
>;
