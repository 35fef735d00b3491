// Where in its call a node reads or estimates a dimension.
import { Node } from "ts-morph";
import { type Argument, itemsOf, optionsOfCall, readsOfArgument } from "./argument.js";
import type { NodeTree } from "./node-tree.js";
import { originOf } from "./origin.js";
import { propertyNamed } from "./spec.js";

/** The options that name what a call estimates. Any other dimension among them is read. */
const OUTPUTS = ["estimates", "output"];

/** The name that a node is declared under, or else the function that makes it. */
export function nameSyntaxOf({ node: { declaration } }: Pick<NodeTree, "node">): Node {
  if (Node.isVariableDeclaration(declaration) || Node.isPropertyAssignment(declaration))
    return declaration.getNameNode();
  return Node.isCallExpression(declaration) ? declaration.getExpression() : declaration;
}

/** The key of one of the options of a node's call, if that is written out. */
export function optionKeyOf({ call }: NodeTree, key: string): Node | undefined {
  const [given] = call?.getArguments() ?? [];
  const options = given && originOf(given).value;
  const property = Node.isObjectLiteralExpression(options) ? propertyNamed(options, key) : undefined;
  return property && Node.hasName(property) ? property.getNameNode() : undefined;
}

function usesIn({ call, chart }: NodeTree, side: "reads" | "estimates"): readonly Argument[] {
  if (chart && side === "reads") return chart.tests;
  return [...(optionsOfCall(call) ?? [])]
    .filter(([key]) => OUTPUTS.includes(key) === (side === "estimates"))
    .flatMap(([, option]) => itemsOf(option) ?? option);
}

/** The entry by which a node reads or estimates `sd`, or else the node's name. With `now`, past reads do not count. */
export function useSyntaxOf(tree: NodeTree, side: "reads" | "estimates", sd: string, now = false): Node {
  const isOfDimension = (use: Argument): boolean =>
    use.isWritten && readsOfArgument(use).some((read) => tree.rename(read.sd) === sd && (read.now || !now));
  return usesIn(tree, side).find(isOfDimension)?.syntax ?? nameSyntaxOf(tree);
}
