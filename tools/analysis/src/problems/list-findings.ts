// The core's wiring rules, applied to a list of nodes in source.
import { type Finding, findProblems, type messages, withInnerNodes } from "@sd-logic/core/internal";
import { type Node, ts } from "ts-morph";
import { isBehaviour } from "../declarations/chart.js";
import { isModelList, type ListEntry, type NodeList } from "../declarations/lists.js";
import { treeOf } from "../declarations/node-tree.js";
import { checkerOf } from "../declarations/types.js";
import { withoutParams } from "../declarations/wiring.js";
import type { ListFinding } from "./problem.js";
import { refusedBehind } from "./refused-calls.js";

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

/** Why the types cannot see an entry. It is nothing new if the cause is a problem of its own. */
function uncheckedEntry({ element, mention }: ListEntry, at: number): ListFinding[] {
  const refused = refusedBehind(mention);
  const [first] = refused;
  if (!first) return [unchecked(UNCHECKED_NODE, at, element)];
  if (refused.some(({ reason }) => reason === undefined)) return [];
  const message = `Unchecked_nodes: this call of ${first.maker} does not compile, so its wiring cannot be checked. ${first.reason}`;
  return [{ ...unchecked(message, at, element), error: first.at }];
}

/** Whether a node's dimensions may be other than its author meant, as with a misspelt key of `bind` or `otherwise`. */
const isInDoubt = ({ node, mention }: ListEntry): boolean =>
  node?.isRefused === true &&
  refusedBehind(mention).some(({ maker }) => isBehaviour(maker) || maker === "instance" || maker === "instances");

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
    return entries.flatMap((entry, at) => (entry.node ? [] : uncheckedEntry(entry, at)));
  }
  const checker = checkerOf(argument);
  const fits = (written: ts.Type, read: ts.Type): boolean => checker.isTypeAssignableTo(written, read);
  const findings = findProblems(nodes.map(withoutParams), fits).filter((finding) => !isLeftToOutside(list, finding));
  if (findings.length === 0) return [];
  const trees = nodes.map(treeOf);
  const inDoubt = entries.map(isInDoubt);
  // A node in doubt may be meant to estimate any dimension that no other does.
  const mayBeEcho = ({ code, at, other = at }: Finding): boolean | undefined =>
    code === "Never_written_req" ? inDoubt.includes(true) : inDoubt[at] || inDoubt[other];
  return findings
    .filter((finding) => !mayBeEcho(finding))
    .map((finding) => ({
      ...withInnerNodes(finding, trees, fits),
      node: nodes[finding.at]?.name,
      syntax: entries[finding.at]?.element ?? argument,
    }));
}
