// Warns of behaviours that are sound, but do not do what they seem to.
import { type CallExpression, Node } from "ts-morph";
import { type Argument, constantOf, fieldsOf, itemsOf, optionsOfCall } from "../declarations/argument.js";
import { childrenOf, type NodeTree, treeOf, withDescendants } from "../declarations/node-tree.js";
import { nodeAt } from "../declarations/nodes.js";
import { originOf } from "../declarations/origin.js";
import { nameSyntaxOf } from "../declarations/use-sites.js";
import type { Warning } from "./warning.js";

/** A state that resumes keeps its run's end too, so its next entry finds the job over before it begins. */
export function resumedEnds(call: CallExpression): Warning[] {
  const options = optionsOfCall(call);
  const node = constantOf(options?.get("name"))?.toString();
  return [...(fieldsOf(options?.get("states")) ?? [])].flatMap(([name, state]) => {
    const fields = fieldsOf(state);
    const resume = fields?.get("resume");
    if (!resume || constantOf(resume) !== true) return [];
    const exits = itemsOf(fields?.get("exits")) ?? [];
    const exitFor = (end: string): Argument | undefined => exits.find((exit) => fieldsOf(exit)?.has(end));
    const end = ["done", "failed"].find(exitFor);
    if (!end) return [];
    return {
      node,
      sd: undefined,
      message: `Resumed_after_end: "${name}" of ${node ?? "a state machine"} has resume and a ${end} exit, so once its run has ended, no later entry starts it again. Remove resume, and give pause: true to the exits that interrupt it.`,
      at: (resume.isWritten ? resume.syntax.getParentOrThrow() : resume.syntax).compilerNode,
      related: [{ at: (exitFor(end) as Argument).syntax.compilerNode, message: `the ${end} exit is here` }],
    };
  });
}

const isGroup = ({ maker }: NodeTree): boolean => maker === "subsystem" || maker === "choose";

/** The behaviours in a group, or in groups within it, whose end no node outside them waits for. */
const groupedIn = (group: NodeTree): NodeTree[] =>
  isGroup(group) ? childrenOf(group).flatMap((child) => (isGroup(child) ? groupedIn(child) : child)) : [];

/** Where the call of a behaviour names one of its nodes, or else the function that it calls. */
function mentionOf({ node }: NodeTree, call: CallExpression): Node {
  const isMention = (syntax: Node): boolean =>
    (Node.isIdentifier(syntax) || Node.isCallExpression(syntax)) && originOf(syntax).declaration === node.declaration;
  const mention = call.getFirstDescendant(isMention) ?? call;
  return Node.isCallExpression(mention) ? mention.getExpression() : mention;
}

/** A group never finishes or fails, whatever is in it. This finds where the behaviour around it would act on that. */
export function groupedEnds(call: CallExpression): Warning[] {
  const node = nodeAt(call);
  const outer = node && treeOf(node);
  const children = outer ? childrenOf(outer) : [];
  if (!outer || isGroup(outer) || !children.some(isGroup)) return [];
  // A program that reads the behaviour's status has thought of this.
  const isRead = (inner: NodeTree, status: string): boolean => {
    const sd = inner.rename(`${inner.node.name}/${status}`);
    return withDescendants(outer).some(({ reads }) => reads.some((read) => read.sd === sd));
  };
  const endsEarly = outer.maker === "parallel" && children.some((child) => child.node.finishes);
  return children.flatMap((group) =>
    groupedIn(group).flatMap((inner) => {
      const lost =
        (endsEarly && inner.node.finishes && !isRead(inner, "done") && `does not wait for ${inner.name}`) ||
        (inner.node.fails && !isRead(inner, "failed") && `does not notice when ${inner.name} fails`);
      if (!lost) return [];
      const instead = group.maker === "choose" ? "states" : "parallel";
      return {
        node: outer.name,
        sd: undefined,
        message: `Grouped_behaviour: ${outer.name} ${lost}, since a ${group.maker} never ends. Use ${instead} in place of ${group.name}.`,
        at: mentionOf(group, call).compilerNode,
        related: [{ at: nameSyntaxOf(inner).compilerNode, message: `${inner.name} is declared here` }],
      };
    }),
  );
}
