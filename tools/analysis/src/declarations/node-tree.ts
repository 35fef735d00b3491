// The tree of nodes within a node. Types show only the outline of a subsystem or a behaviour, so this reads their calls.
import type { Inside, NestedNode } from "@sd-logic/core/internal";
import type { CallExpression, Node, ts } from "ts-morph";
import { argumentAt, constantOf, fieldsOf } from "./argument.js";
import { type ChartInfo, chartOf, isBehaviour, pathWithin } from "./chart.js";
import { libraryCallOf } from "./factories.js";
import { listOf } from "./lists.js";
import { type NodeInfo, nodeAt } from "./nodes.js";
import { originOf } from "./origin.js";
import { libraryName } from "./spec.js";
import { checkerOf, valueType } from "./types.js";
import { dimensionOf, isParamOf, type ReadInfo, withoutParams } from "./wiring.js";

/** How a node is placed within the outermost one. */
interface Placement {
  /** Its full name, such as `wheel/pid`. */
  readonly name: string;
  /** Gives the name that one of its dimensions has outside. */
  readonly rename: (sd: string) => string;
  /** It runs every this many ticks. NaN if the source does not say. */
  readonly stride: number;
  /** The calls that led here. A factory may call itself. */
  readonly calls: readonly CallExpression[];
}

/** Its `reads` and `estimates` have the names that they have outside, and leave parameters out. */
export interface NodeTree extends NestedNode<ts.Type>, Placement {
  readonly reads: readonly ReadInfo[];
  /** The node as it is declared, within any `every` and `instance`. */
  readonly node: NodeInfo;
  /** The library's call that makes it, and the name of that function. */
  readonly call: CallExpression | undefined;
  readonly maker: string | undefined;
  readonly chart: ChartInfo | undefined;
}

/** The number that an expression has by its type or its declaration, or else NaN. */
export function numberAt(syntax: Node): number {
  const type = valueType(originOf(syntax).value ?? syntax);
  return type.isNumberLiteral() ? type.value : Number.NaN;
}

/** What the options of `instance` make of the names in `inner`, if the source shows it. */
function renamerOf(given: Node | undefined, inner: NodeInfo): Placement["rename"] | undefined {
  const options = given && fieldsOf(argumentAt(given));
  const prefix = options?.has("prefix") ? constantOf(options.get("prefix")) : "";
  const bind = options?.has("bind") ? fieldsOf(options.get("bind")) : new Map<string, never>();
  if (!given || !options || prefix === undefined || !bind) return undefined;
  return (sd) => {
    const bound = bind.get(sd);
    return (bound && dimensionOf(checkerOf(given), bound.type)?.sd) ?? (isParamOf(inner, sd) ? sd : prefix + sd);
  };
}

/** The node that a call of `every` or `instance` wraps, and its place. */
function unwrapped(call: CallExpression, place: Placement): [NodeInfo, Placement] | undefined {
  const [first, second] = call.getArguments();
  const maker = libraryName(call);
  if (maker === "every") {
    const inner = second && nodeAt(second);
    return inner && first && [inner, { ...place, stride: place.stride * numberAt(first) }];
  }
  const inner = maker === "instance" && first ? nodeAt(first) : undefined;
  const rename = inner && renamerOf(second, inner);
  return inner && rename && [inner, { ...place, rename: (sd) => place.rename(rename(sd)) }];
}

function insideOf(call: CallExpression, chart: ChartInfo | undefined, place: Placement): Inside<NodeTree> | undefined {
  const under = (path: string, nodes: readonly NodeInfo[]): NodeTree[] =>
    nodes.map((node) => placed(node, { ...place, name: place.name + path + node.name }));
  if (chart)
    return { kind: "behaviour", lists: chart.states.map((state) => under(pathWithin(chart, state), state.nodes)) };
  const list = listOf(call);
  const nodes = list?.entries.flatMap(({ node }) => node ?? []) ?? [];
  if (!list?.ordered || nodes.length < list.entries.length) return undefined;
  if (list.kind === "instances") return { kind: "behaviour", lists: [under("[]/", nodes.slice(1, 2))] };
  return list.kind === "subsystem" ? { kind: "subsystem", lists: [under("/", nodes)] } : undefined;
}

function placed(node: NodeInfo, outer: Placement): NodeTree {
  const renamed = <Use extends { sd: string }>(use: Use): Use => ({ ...use, sd: outer.rename(use.sd) });
  const wiring = { reads: withoutParams(node).reads.map(renamed), estimates: node.estimates.map(renamed) };
  const call = libraryCallOf(node.value);
  if (!call || outer.calls.includes(call))
    return { ...outer, ...wiring, node, call: undefined, maker: undefined, chart: undefined };
  const place = { ...outer, calls: [...outer.calls, call] };
  const wrapped = unwrapped(call, place);
  // A binding may have another type than the dimension that it replaces, and only the copy's type shows that.
  if (wrapped) return { ...placed(...wrapped), ...wiring };
  const maker = libraryName(call);
  const chart = isBehaviour(maker) ? chartOf(maker, call) : undefined;
  return { ...place, ...wiring, node, call, maker, chart, inside: insideOf(call, chart, place) };
}

const known = new WeakMap<NodeInfo, NodeTree>();

/** A node with all that is within it, as far as the source shows. */
export function treeOf(node: NodeInfo): NodeTree {
  const tree = known.get(node) ?? placed(node, { name: node.name, rename: (sd) => sd, stride: 1, calls: [] });
  known.set(node, tree);
  return tree;
}

export const childrenOf = ({ inside }: NodeTree): NodeTree[] => inside?.lists.flat() ?? [];

/** A node, and all within it however deep. */
export const withDescendants = (tree: NodeTree): NodeTree[] => [tree, ...childrenOf(tree).flatMap(withDescendants)];
