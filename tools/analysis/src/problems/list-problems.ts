// The problems of a list of nodes, each placed on the line to change and linked to the other nodes involved.
import { Node } from "ts-morph";
import type { NodeList } from "../declarations/lists.js";
import { type NodeTree, treeOf } from "../declarations/node-tree.js";
import { isEditable, propertyValue } from "../declarations/origin.js";
import { textOf, valueType } from "../declarations/types.js";
import { nameSyntaxOf, optionKeyOf, useSyntaxOf } from "../declarations/use-sites.js";
import { findingsOf } from "./list-findings.js";
import { byMistake } from "./mistakes.js";
import { distinct, type ListFinding, type Problem, type Related, siteOf } from "./problem.js";

/** A problem links to this many other places. */
const MAX_LINKS = 20;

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

function listedAt({ entries }: NodeList, at = -1): NodeTree | undefined {
  const node = entries[at]?.node;
  return node && treeOf(node);
}

/** Whether a finding is about nodes within those that the list names. */
function crossesBorder(list: NodeList, finding: ListFinding): boolean {
  const { sd, at, other, guilty, writer, holder, borders } = finding;
  if (sd === undefined) return false;
  const source = holder ?? writer;
  const isListed = guilty === listedAt(list, at) && source === listedAt(list, other);
  return !isListed || borders !== undefined || (holder !== undefined && at === other);
}

const link = (syntax: Node, message: string): Related => ({ site: siteOf(syntax), message });

const otherwiseOf = (holder: NodeTree): Node =>
  optionKeyOf(holder, "otherwise") ?? optionKeyOf(holder, "name") ?? nameSyntaxOf(holder);

const holderLinks = ({ holder, sd }: ListFinding): Related[] =>
  holder ? [link(otherwiseOf(holder), `the otherwise of ${holder.name} lacks "${sd}"`)] : [];

/** The links of a finding between nodes that the list names itself. */
function listedLinks(list: NodeList, finding: ListFinding): Related[] {
  const { code, sd, at, other, cycle = [] } = finding;
  const toNode = (position: number | undefined, says: string): Related[] => {
    const tree = listedAt(list, position);
    return tree ? [link(nameSyntaxOf(tree), `${tree.name} ${says}`)] : [];
  };
  if (code === "Duplicate_node") return toNode(other, "is first declared here");
  if (code === "Never_written_req") return toNode(at, `requires "${sd}"`);
  if (code === "Conditional_sd_req") return holderLinks(finding);
  const members = cycle.slice(0, MAX_LINKS).filter((member) => member !== other && member !== at);
  return [...toNode(other, `estimates "${sd}"`), ...members.flatMap((member) => toNode(member, "is in the cycle"))];
}

/** The guilty node's read, or its second estimate. */
function guiltyLink({ code, sd = "", guilty }: ListFinding): Related & { readonly syntax: Node } {
  const tree = guilty as NodeTree;
  const side = code === "Overwriting_sd_estimate" ? "estimates" : "reads";
  const syntax = useSyntaxOf(tree, side, sd, code === "Premature_sd_req");
  return { syntax, ...link(syntax, `${tree.name} ${side === "reads" ? "requires" : side} "${sd}"`) };
}

/** What the message asks to change, unless that is the list: to add a node to it, or to move one. */
function syntaxToChange(finding: ListFinding): Node | undefined {
  const { code, cycle, holder, borders: [border] = [] } = finding;
  if (holder) return otherwiseOf(holder);
  if (border) return optionKeyOf(border, "nodes") ?? nameSyntaxOf(border);
  const isOfList = code === "Never_written_req" || (code === "Premature_sd_req" && !cycle);
  return isOfList ? undefined : guiltyLink(finding).syntax;
}

function problemOf(list: NodeList, finding: ListFinding, at: Node, related: readonly Related[]): Problem {
  const { code, node, sd, message } = finding;
  const cause = { is: "list", list, finding, isInner: crossesBorder(list, finding) } as const;
  return { code, node, sd, message, site: siteOf(at), owner: list.owner, related, cause };
}

/** One problem for all the findings that one mistake causes within subsystems and behaviours. */
function innerProblem(list: NodeList, findings: readonly ListFinding[]): Problem {
  const finding = findings.find((one) => crossesBorder(list, one)) as ListFinding;
  const { sd = "", writer } = finding;
  const entry = mentionOf(list, finding.at);
  const wanted = syntaxToChange(finding);
  const at = wanted && isEditable(wanted) ? wanted : entry;
  const links = [
    ...findings.slice(0, MAX_LINKS).map(guiltyLink),
    ...(writer ? [link(useSyntaxOf(writer, "estimates", sd), `${writer.name} estimates "${sd}"`)] : []),
    link(entry, `${finding.node} is listed here`),
  ];
  const others = links.filter(({ site }) => site.file !== at.getSourceFile() || site.start !== at.getStart());
  const related = distinct(others, ({ message }) => message).map(({ site, message }) => ({ site, message }));
  return problemOf(list, finding, at, related);
}

const listedProblem = (list: NodeList, finding: ListFinding): Problem =>
  problemOf(list, finding, finding.error ?? mentionOf(list, finding.at), listedLinks(list, finding));

/** Entries that are at fault themselves are each marked. What lies deeper is told once for each mistake. */
export function listProblems(list: NodeList): Problem[] {
  const findings = isLenient(list) ? [] : findingsOf(list);
  const isInner = (finding: ListFinding): boolean => crossesBorder(list, finding);
  return (findings.some(isInner) ? byMistake(list, findings) : [findings]).flatMap((same) =>
    same.some(isInner) ? innerProblem(list, same) : same.map((finding) => listedProblem(list, finding)),
  );
}
