import { readsOf } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { demandList, demandName, demandOptions } from "../errors/arguments.js";
import { type AnyNode, type Expand, isNode, NO_TRAITS, nodeOf, stepsOf, traitsOf } from "../node/node.js";
import type { LocalsOf } from "../node/traits.js";
import { problemsOf, refuse, wiringOf } from "../wiring/check.js";
import type { CompositeNodeOf } from "../wiring/types/composite-node.js";
import type { Checked, NotAny } from "../wiring/types/first-problem.js";
import type { Nested } from "../wiring/types/inner-nodes.js";
import type { Nodes, Reads, Writes } from "../wiring/types/table.js";
import { contentsOf } from "./contents.js";
import { outline } from "./outline.js";
import type { Outward } from "./outward.js";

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
): CompositeNodeOf<
  Name,
  Outward<Reads<L[number]>, Writes<L[number]>>,
  AllEstimates<L>,
  LocalsOf<L[number]>,
  Nested<L[number], "", Writes<L[number]>, never>
>;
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
  const contents = contentsOf("subsystem", [{ nodes }]);
  return nodeOf(name, outline(reads, contents), estimates, expand, { ...NO_TRAITS, locals });
}
