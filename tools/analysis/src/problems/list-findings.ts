// The core's wiring rules, applied to a list of nodes in source.
import { type Finding, findProblems, type InnerFinding, type messages, withInnerNodes } from "@sd-logic/core/internal";
import { type Node, ts } from "ts-morph";
import { isModelList, type NodeList } from "../declarations/lists.js";
import { type NodeTree, treeOf } from "../declarations/node-tree.js";
import { checkerOf } from "../declarations/types.js";
import { withoutParams } from "../declarations/wiring.js";

/** A fault in a list. `at`, `other` and `cycle` are positions in its `entries`; `at` is -1 for the list as a whole. */
export interface ListFinding extends Omit<InnerFinding<NodeTree>, "code" | "guilty"> {
  readonly guilty?: NodeTree;
  readonly code: Finding["code"] | "Unchecked_nodes";
  /** The name of the entry at `at`, if the types show it. */
  readonly node: string | undefined;
  /** Where to report it. */
  readonly syntax: Node;
}

// The annotations hold these to the compiler's words.
const UNCHECKED_LIST: messages.UncheckedList =
  "Unchecked_nodes: the types cannot see this list's order. Write the list in place or add `as const`, or use dynamicModel.";
const UNCHECKED_NODE: messages.UncheckedNode =
  "Unchecked_nodes: the types cannot see which node this is, or its dimensions. Keep every name a single literal type, or use dynamicModel.";

function unchecked(message: string, at: number, syntax: Node): ListFinding {
  return {
    code: "Unchecked_nodes",
    message,
    at,
    syntax,
    node: undefined,
    sd: undefined,
    other: undefined,
    cycle: undefined,
  };
}

/** In a generic function, a list's names may be known only where it is called. */
const isInGeneric = ({ owner }: NodeList): boolean =>
  owner
    .getAncestors()
    .some(
      ({ compilerNode }) =>
        (ts.isFunctionLike(compilerNode) || ts.isTypeAliasDeclaration(compilerNode) || ts.isClassLike(compilerNode)) &&
        ts.getEffectiveTypeParameterDeclarations(compilerNode).length > 0,
    );

/** A part may read from outside. There, an `otherwise` may yet share what a node reads of its own locals. */
function isLeftToOutside(list: NodeList, { code, at, other }: Finding): boolean {
  if (isModelList(list)) return false;
  if (code === "Never_written_req") return true;
  // Nothing outside can share a member's locals, and a body may have the name of its `instances`.
  return list.kind === "instances" ? code === "Duplicate_node" : code === "Conditional_sd_req" && at === other;
}

/** All that is wrong with a list, by the rules of `checkNodes` and with the compiler's view of types. */
export function findingsOf(list: NodeList): ListFinding[] {
  const { kind, ordered, entries, argument } = list;
  const nodes = entries.flatMap(({ node }) => node ?? []);
  if (!ordered || nodes.length < entries.length) {
    if (["dynamicModel", "parallel", "instances"].includes(kind) || isInGeneric(list)) return [];
    if (!ordered) return [unchecked(UNCHECKED_LIST, -1, argument)];
    return entries.flatMap(({ node, element }, at) => (node ? [] : unchecked(UNCHECKED_NODE, at, element)));
  }
  const checker = checkerOf(argument);
  const fits = (written: ts.Type, read: ts.Type): boolean => checker.isTypeAssignableTo(written, read);
  const findings = findProblems(nodes.map(withoutParams), fits).filter((finding) => !isLeftToOutside(list, finding));
  const trees = findings.length > 0 ? nodes.map(treeOf) : [];
  return findings.map((finding) => ({
    ...withInnerNodes(finding, trees, fits),
    node: nodes[finding.at]?.name,
    syntax: entries[finding.at]?.element ?? argument,
  }));
}
