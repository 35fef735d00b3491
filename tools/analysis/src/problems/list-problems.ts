// The problems of a list of nodes, placed in the text and linked to the other nodes involved.
import { Node } from "ts-morph";
import type { NodeList } from "../declarations/lists.js";
import type { NodeInfo } from "../declarations/nodes.js";
import { propertyValue } from "../declarations/origin.js";
import { textOf, valueType } from "../declarations/types.js";
import { findingsOf, type ListFinding } from "./list-findings.js";
import { type Problem, type Related, type Site, siteOf } from "./problem.js";

/** A cycle's problem links to this many of its members. */
const LINKED_MEMBERS = 20;

/** The name that a node is declared under, or else its expression. */
export function declarationSite({ declaration }: Pick<NodeInfo, "declaration">): Site {
  const isNamed = Node.isVariableDeclaration(declaration) || Node.isPropertyAssignment(declaration);
  return siteOf(isNamed ? declaration.getNameNode() : declaration);
}

/** The value of one of a model's options. */
export const optionOf = ({ owner }: NodeList, name: string): Node | undefined =>
  Node.isCallExpression(owner) ? propertyValue(owner.getArguments()[1], name) : undefined;

/** A `dynamicModel` that is told to put up with problems has none. */
function isLenient(list: NodeList): boolean {
  const safety = list.kind === "dynamicModel" && optionOf(list, "safety");
  return safety ? textOf(valueType(safety)) !== "safe" : false;
}

/** The nearest mention of an entry in the list's own file. */
function mentionOf({ entries, owner, argument }: NodeList, at: number): Node {
  const isHere = (syntax: Node | undefined): boolean => syntax?.getSourceFile() === owner.getSourceFile();
  return [entries[at]?.mention, entries[at]?.element, argument].find(isHere) ?? owner;
}

function relatedTo(list: NodeList, { code, sd, at, other, cycle }: ListFinding): Related[] {
  const link = (position: number | undefined, says: string): Related[] => {
    const node = list.entries[position ?? -1]?.node;
    return node ? [{ site: declarationSite(node), message: `${node.name} ${says}` }] : [];
  };
  if (code === "Duplicate_node") return link(other, "is first declared here");
  if (code === "Never_written_req") return link(at, `requires "${sd}"`);
  const members = (cycle ?? []).slice(0, LINKED_MEMBERS).filter((member) => member !== other && member !== at);
  return [...link(other, `estimates "${sd}"`), ...members.flatMap((member) => link(member, "is in the cycle"))];
}

export function listProblems(list: NodeList): Problem[] {
  return (isLenient(list) ? [] : findingsOf(list)).map((finding) => ({
    code: finding.code,
    node: finding.node,
    sd: finding.sd,
    message: finding.message,
    site: siteOf(mentionOf(list, finding.at)),
    owner: list.owner,
    related: relatedTo(list, finding),
    cause: { is: "list", list, finding },
  }));
}
