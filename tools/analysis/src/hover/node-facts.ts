// What a node reads, estimates and holds, for a hover that reads like the code and not like its type.
import { Node } from "ts-morph";
import { childrenOf, type NodeTree, treeOf } from "../declarations/node-tree.js";
import { nodeAt } from "../declarations/nodes.js";
import { libraryName } from "../declarations/spec.js";
import type { ReadInfo } from "../declarations/wiring.js";
import type { Reader } from "./dimension-facts.js";

export interface NodeFacts {
  readonly name: string;
  /** The library's function that makes it, within any `every` and `instance`, if the source shows that. */
  readonly maker: string | undefined;
  /** It runs every this many ticks. NaN if the source does not say. */
  readonly stride: number;
  /** Each dimension that it needs from outside, or from its own past. */
  readonly reads: readonly Reader[];
  readonly params: readonly string[];
  readonly estimates: readonly string[];
  /** What only some of its states or steps estimate. */
  readonly locals: readonly string[];
  /** What it is made of. */
  readonly parts: { readonly are: "States" | "Steps" | "Cases" | "Runs"; readonly names: readonly string[] };
  readonly finishes: boolean;
  readonly fails: boolean;
}

const PARTS = { states: "States", sequence: "Steps", firstOf: "Steps", choose: "Cases" } as const;

function partsOf(tree: NodeTree): NodeFacts["parts"] {
  const { chart, name } = tree;
  if (chart && Object.hasOwn(PARTS, chart.kind))
    return { are: PARTS[chart.kind as keyof typeof PARTS], names: chart.states.map((state) => state.name) };
  // The first node of a `forEach` is its own, which gives the item.
  const children = childrenOf(tree).slice(chart?.kind === "forEach" ? 1 : 0);
  return { are: "Runs", names: children.map((child) => child.name.slice(child.name.indexOf("/", name.length) + 1)) };
}

const namesOf = (uses: readonly { sd: string }[]): string[] => [...new Set(uses.map(({ sd }) => sd))];

/** The expression that a name stands for. That of one of the library's functions stands for its call. */
function expressionOf(token: Node): Node {
  const parent = token.getParentOrThrow();
  const name = Node.isPropertyAccessExpression(parent) && parent.getNameNode() === token ? parent : token;
  const call = name.getParent();
  return Node.isCallExpression(call) && call.getExpression() === name && libraryName(call) ? call : name;
}

/** The node that a name stands for, if it is one. */
export function describeNodeAt(token: Node): NodeFacts | undefined {
  const node = Node.isIdentifier(token) ? nodeAt(expressionOf(token)) : undefined;
  if (!node) return undefined;
  const tree = treeOf(node);
  // A group's type keeps what its nodes read of each other within a tick, as a read that needs nothing.
  const isInternal = ({ now, depth, sd }: ReadInfo): boolean =>
    tree.inside !== undefined && !now && depth === 0 && node.estimates.some((estimate) => estimate.sd === sd);
  const reads = node.reads.filter((read) => !read.param && !isInternal(read));
  return {
    name: node.name,
    maker: tree.maker,
    stride: tree.stride,
    reads: namesOf(reads).map((name) => ({
      name,
      depths: [...new Set(reads.flatMap(({ sd, depth }) => (sd === name ? (depth ?? Number.NaN) : [])))],
    })),
    params: namesOf(node.reads.filter(({ param }) => param)),
    estimates: namesOf(node.estimates.filter(({ local }) => !local)),
    locals: namesOf(node.estimates.filter(({ local }) => local)),
    parts: partsOf(tree),
    finishes: node.finishes === true,
    fails: node.fails === true,
  };
}
