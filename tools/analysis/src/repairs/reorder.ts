// Puts a model's list, and the lists that are spread into it, in a valid order.

import { findProblems, type Wiring } from "@sd-logic/core/internal";
import { Node, ts } from "ts-morph";
import { type Contents, contentsOf, type NodeList } from "../declarations/lists.js";
import { isEditable } from "../declarations/origin.js";
import { withoutParams } from "../declarations/wiring.js";
import type { Edit } from "./edit.js";
import { fewestMoves, type Needs } from "./fewest-moves.js";
import { isWhole, type List } from "./list-layout.js";
import { rewriteList } from "./rewrite-list.js";

export interface Reordering {
  /** The old positions of the list's nodes, in their new order. */
  readonly positions: readonly number[];
  /** The old positions of those that move. */
  readonly moved: readonly number[];
  readonly edits: readonly Edit[];
}

/** What each node needs before it. A read that closes a cycle is left out, since no order can meet it. */
function needsOf(nodes: readonly Wiring<unknown>[]): number[][] {
  const writers = new Map<string, number>();
  for (const [at, { estimates }] of [...nodes.entries()].reverse()) for (const { sd } of estimates) writers.set(sd, at);
  const hopeless = new Set(
    findProblems(nodes, () => true).flatMap(({ at, other, cycle }) => (cycle ? `${at} ${other}` : [])),
  );
  return nodes.map(({ reads }, at) =>
    reads
      .flatMap(({ sd, now }) => (now ? (writers.get(sd) ?? []) : []))
      .filter((writer) => !hopeless.has(`${at} ${writer}`)),
  );
}

/** Whether a cast or an annotation repeats the list's order, and would contradict a new one. */
function isPinned(syntax: ts.Node): boolean {
  const { parent } = syntax;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === syntax && parent.type !== undefined;
  if (ts.isAssertionExpression(parent) && !ts.isConstTypeReference(parent.type)) return true;
  const isWrapper =
    ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent) || ts.isParenthesizedExpression(parent);
  return isWrapper && isPinned(parent);
}

const canRewrite = (literal: Node): boolean =>
  isEditable(literal) && isWhole(literal.compilerNode as List) && !isPinned(literal.compilerNode);

function spreadContents(element: Node): Contents | undefined {
  if (Node.isSpreadElement(element)) return contentsOf(element.getExpression());
  return Node.isRestTypeNode(element) ? contentsOf(element.getTypeNode()) : undefined;
}

/** Orders the nodes at `positions`, which `contents` spells out, and one more after them if `added` is its text. */
function reorderPart(
  contents: Contents,
  positions: readonly number[],
  needs: Needs,
  earlier: readonly Edit[],
  added?: string,
): Reordering {
  const { literal, entries } = contents;
  if (!Node.isArrayLiteralExpression(literal) && !Node.isTupleTypeNode(literal))
    return { positions, moved: [], edits: earlier };
  const elements: Node[] = literal.getElements();
  const blocks = new Map(elements.map((element): [Node, number[]] => [element, []]));
  for (const [at, { element }] of entries.entries()) blocks.get(element)?.push(positions[at] as number);

  // A spread is put in order where it is declared, and moves here as one block.
  let edits = earlier;
  const moved: number[] = [];
  const ordered = Array.from(blocks, ([element, block]): readonly number[] => {
    const spread = block.length > 1 ? spreadContents(element) : undefined;
    if (spread?.entries.length !== block.length) return block;
    const inner = reorderPart(spread, block, needs, edits);
    edits = inner.edits;
    moved.push(...inner.moved);
    return inner.positions;
  });
  if (added !== undefined) ordered.push(positions.slice(entries.length));

  const blockOf = new Map(ordered.flatMap((block, at) => block.map((position) => [position, at] as const)));
  const blockNeeds = ordered.map((block, at) =>
    block
      .flatMap((position) => needs[position] ?? [])
      .flatMap((needed) => blockOf.get(needed) ?? [])
      .filter((other) => other !== at),
  );
  const order = canRewrite(literal) ? fewestMoves(blockNeeds) : undefined;
  if (!order || (order.moved.size === 0 && added === undefined))
    return { positions: ordered.slice(0, elements.length).flat(), moved, edits };
  const rewrite = {
    order: { ...order, moved: new Set([...order.moved, ...(added === undefined ? [] : [elements.length])]) },
    added,
  };
  return {
    positions: order.positions.flatMap((at) => ordered[at] ?? []),
    moved: [...moved, ...[...order.moved].flatMap((at) => ordered[at] ?? [])],
    edits: rewriteList(literal.compilerNode as List, rewrite, edits),
  };
}

export const nodesOf = ({ entries }: NodeList): Wiring<ts.Type>[] =>
  entries.flatMap(({ node }) => (node ? withoutParams(node) : []));

/**
 * Orders a list as far as it can be, given that `edits` will make its nodes `nodes`. If `added` is given, it is
 * the text of a further node, the last of `nodes`. The result's edits include `edits`.
 */
export const reorder = (
  list: NodeList,
  nodes: readonly Wiring<unknown>[],
  edits: readonly Edit[] = [],
  added?: string,
): Reordering => reorderPart(list, [...nodes.keys()], needsOf(nodes), edits, added);
