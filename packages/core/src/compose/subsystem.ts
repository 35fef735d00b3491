import type { Past } from "../dimension/past.js";
import { type AnyRead, type Requirement, readsOf } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { demandList, demandName, demandOptions } from "../errors/arguments.js";
import { problemsOf, refuse, wiringOf } from "../model/check.js";
import type { Checked, NotAny } from "../model/first-problem.js";
import type { Nodes, Reads, Written } from "../model/table.js";
import { type AnyNode, type Expand, isNode, NO_TRAITS, type Node, nodeOf, stepsOf, traitsOf } from "../node/node.js";
import { outline } from "./outline.js";

/** A read as the outside sees it. Of the subsystem's own dimensions, only the history that it needs shows. */
type Outward<Read extends AnyRead, Own> = Read extends unknown
  ? Read["~sd"]["name"] extends Own
    ? Read extends { "~ago": infer Ago extends number }
      ? Past<Read["~sd"], Ago, "History">
      : never
    : Read
  : never;

type AllEstimates<L, Found extends readonly AnySd[] = []> = L extends readonly [
  infer First extends AnyNode,
  ...infer Rest,
]
  ? AllEstimates<Rest, [...Found, ...First["estimates"]]>
  : Found;

/**
 * Groups nodes into one node. Their order is checked here, as in a model, except that they may read
 * dimensions from outside. Within it, a node's full name is `subsystem/node`.
 */
export function subsystem<const Name extends string, const L extends Nodes | []>(
  this: NotAny<L>,
  spec: {
    readonly name: Name;
    readonly nodes: Checked<L, "open">;
  },
): Node<Name, [Requirement<"reads", never, Outward<Reads<L[number]>, Written<L[number]>["name"]>>], AllEstimates<L>>;
export function subsystem(spec: { readonly name: unknown; readonly nodes: unknown }): AnyNode {
  demandOptions(spec, "the argument of subsystem", "name, nodes");
  const name = demandName(spec.name, "a subsystem's name");
  const nodes = demandList(spec.nodes, `${name}'s nodes`, "a node", isNode);
  refuse(problemsOf(nodes.map(wiringOf), true));
  const estimates = nodes.flatMap((node) => node.estimates);
  const own = new Set(estimates.map((sd) => sd.name));
  const reads = nodes
    .flatMap((node) => readsOf(node.requires))
    .flatMap((read) => (!own.has(read.sd.name) ? read : read.ago > 0 ? { ...read, now: false } : []));
  const expand: Expand = (scope) => {
    const inner = { ...scope, path: (member: string) => scope.path(`${name}/${member}`) };
    return nodes.flatMap((node) => stepsOf(node, inner));
  };
  const locals = nodes.flatMap((node) => traitsOf(node).locals);
  return nodeOf(name, outline(reads), estimates, expand, { ...NO_TRAITS, locals });
}
