// A node as a flat list of the steps that run: its innermost nodes, and what each behaviour does itself.
import type { CallExpression } from "ts-morph";
import { type Argument, optionsOfCall, readsOfArgument } from "./argument.js";
import { ownNodesOf } from "./chart.js";
import { listOf } from "./lists.js";
import { childrenOf, type NodeTree, treeOf } from "./node-tree.js";
import type { NodeInfo } from "./nodes.js";

export interface Part extends Pick<NodeTree, "name" | "node" | "rename" | "stride"> {
  readonly maker?: NodeTree["maker"];
  /** What it reads through, if it is the part of a behaviour that tests its exits. */
  readonly tests?: readonly Argument[];
}

/** What an `instances` does itself: it reads its list, gives each member its item, and collects their results. */
function instancesParts(tree: NodeTree, call: CallExpression): Part[] {
  const tests = [optionsOfCall(call)?.get("of") ?? []].flat();
  const [item, , collect] = listOf(call)?.entries.map(({ node }) => node) ?? [];
  const reads = [...tests.flatMap(readsOfArgument), ...(collect?.reads ?? [])];
  return [
    { ...tree, node: { ...tree.node, reads }, tests },
    ...(item ? [{ ...tree, name: `${tree.name}[]`, node: item }] : []),
  ];
}

function ownParts(tree: NodeTree): Part[] {
  const { chart, node, name } = tree;
  if (tree.maker === "instances" && tree.call && tree.inside) return instancesParts(tree, tree.call);
  if (!chart) return tree.inside ? [] : [tree];
  const [decider, ...others] = ownNodesOf(chart, node);
  return [
    { ...tree, node: decider, tests: chart.tests },
    ...others.map((other) => ({ ...tree, node: other, name: `${name}/otherwise` })),
  ];
}

const flattened = (tree: NodeTree): Part[] => [...ownParts(tree), ...childrenOf(tree).flatMap(flattened)];

/** The parts of `node`. Reads that are none of theirs, as where a factory's arguments matter, stay with `node`. */
export function partsOf(node: NodeInfo): Part[] {
  const parts = flattened(treeOf(node));
  const reads = node.reads.filter(
    ({ sd, depth }) =>
      !parts.some((part) => part.node.reads.some((read) => part.rename(read.sd) === sd && read.depth === depth)),
  );
  const rest = { name: node.name, node: { ...node, reads, estimates: [] }, rename: (sd: string) => sd, stride: 1 };
  return reads.length > 0 ? [rest, ...parts] : parts;
}
