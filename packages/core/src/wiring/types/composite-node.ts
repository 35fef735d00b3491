// The type of a node that the library makes out of other nodes, or out of reads.
import type { AnyRead, Requirement } from "../../dimension/requirement.js";
import type { AnySd } from "../../dimension/sd.js";
import type { Behaviour } from "../../node/traits.js";

/**
 * A subsystem, a behaviour, or another node that the library puts together. It is a {@link Node} and a
 * {@link Behaviour}, which are the types to write in an annotation. Its first two arguments are for people: a hover
 * begins with its name, and the names of what it reads and estimates. The rest are for the checks.
 */
export interface CompositeNode<
  Name extends string = string,
  // No property has these two, so two nodes that read and estimate the same can stand for each other.
  _Summary = unknown,
  Estimates extends readonly AnySd[] = readonly AnySd[],
  Locals extends AnySd = AnySd,
  Read extends AnyRead = AnyRead,
  Tests extends AnyRead = AnyRead,
  _InnerNodes = unknown,
  Finishes extends boolean = boolean,
  Fails extends boolean = boolean,
> extends Behaviour<Name, [Requirement<"reads", never, Read>], Estimates, Locals, Finishes, Tests, Fails> {}

/** A `CompositeNode` with its summary. By default it can neither succeed nor fail. */
export type CompositeNodeOf<
  Name extends string,
  Read extends AnyRead,
  Estimates extends readonly AnySd[],
  Locals extends AnySd = never,
  InnerNodes = never,
  Tests extends AnyRead = never,
  Finishes extends boolean = false,
  Fails extends boolean = false,
> = Resolved<
  Name,
  Summary<Read["~sd"]["name"], Estimates[number]["name"], Exclude<Locals["name"], StatusName>>,
  Estimates,
  Locals,
  Read,
  Tests,
  InnerNodes,
  Finishes,
  Fails
>;

/** The statuses of the behaviours within would crowd the user's own dimensions out of a hover. */
type StatusName = `${string}/${"step" | "attempt" | "index" | "done" | "failed"}`;

type Summary<Reads, Estimates, Locals> = [Locals] extends [never]
  ? { reads: Reads; estimates: Estimates }
  : { reads: Reads; estimates: Estimates; locals: Locals };

/** The compiler works out an alias's arguments at once, and an interface's on demand, which would nest as nodes do. */
type Resolved<
  Name extends string,
  Summary,
  Estimates extends readonly AnySd[],
  Locals extends AnySd,
  Read extends AnyRead,
  Tests extends AnyRead,
  InnerNodes,
  Finishes extends boolean,
  Fails extends boolean,
> = Estimates extends unknown
  ? CompositeNode<Name, Summary, Estimates, Locals, Read, Tests, InnerNodes, Finishes, Fails>
  : never;
