// Looks inside subsystem, every, instance and the behaviours, whose types show only their outline.

import { Node } from "ts-morph";
import type { Argument } from "./argument.js";
import { chartOf, isBehaviour, ownNodesOf, pathWithin } from "./chart.js";
import { listOf } from "./lists.js";
import { type NodeInfo, nodeAt } from "./nodes.js";
import { originOf, propertyValue } from "./origin.js";
import { libraryName } from "./spec.js";
import { checkerOf, propertyOf, textOf, valueType } from "./types.js";
import { dimensionOf, isParamOf } from "./wiring.js";

/** A node as it runs within another. */
export interface Part {
  /** Its full name, such as `wheel/pid`. */
  readonly name: string;
  readonly node: NodeInfo;
  /** Gives the name that one of its dimensions has outside. */
  readonly rename: (sd: string) => string;
  /** It runs every this many ticks. NaN if the types do not say. */
  readonly stride: number;
  /** What it reads through, if it is the part of a behaviour that tests its exits. */
  readonly tests?: readonly Argument[];
}

const whole = (node: NodeInfo): Part => ({ name: node.name, node, rename: (sd) => sd, stride: 1 });

/** The number that an expression has by its type or its declaration, or else NaN. */
export function numberAt(syntax: Node): number {
  const type = valueType(originOf(syntax).value ?? syntax);
  return type.isNumberLiteral() ? type.value : Number.NaN;
}

function renamerOf(options: Node | undefined, inner: NodeInfo): ((sd: string) => string) | undefined {
  const [prefix, bind] = [propertyValue(options, "prefix"), propertyValue(options, "bind")];
  const before = prefix ? textOf(valueType(prefix)) : "";
  if (!options || before === undefined) return undefined;
  const checker = checkerOf(options);
  return (sd) => {
    const bound = bind && propertyOf(checker, valueType(bind), sd);
    return (bound && dimensionOf(checker, bound)?.sd) ?? (isParamOf(inner, sd) ? sd : before + sd);
  };
}

/** The parts of a composite node, or `undefined` if it is none or they cannot be seen. */
function innerParts(node: NodeInfo, within: readonly Node[]): Part[] | undefined {
  const { value: call, name } = node;
  if (!Node.isCallExpression(call) || within.includes(call)) return undefined;
  const [first, second] = call.getArguments();
  const partsIn = (members: readonly (NodeInfo | undefined)[]): Part[] | undefined =>
    members.length === 0 || members.includes(undefined)
      ? undefined
      : members.flatMap((member) => partsOf(member as NodeInfo, [...within, call]));
  const nested = (part: Part): Part => ({ ...part, name: `${name}/${part.name}` });

  const maker = libraryName(call);
  const chart = isBehaviour(maker) && chartOf(maker, call);
  if (chart) {
    const [decider, ...others] = ownNodesOf(chart, node);
    const inStates = chart.states.flatMap((state) =>
      (partsIn(state.nodes) ?? []).map((part) => ({ ...part, name: name + pathWithin(chart, state) + part.name })),
    );
    return [{ ...whole(decider), tests: chart.tests }, ...others.map(whole), ...inStates];
  }

  switch (maker) {
    case "subsystem":
      return partsIn(listOf(call)?.entries.map((entry) => entry.node) ?? [])?.map(nested);
    case "every":
      return (
        first &&
        partsIn([second && nodeAt(second)])?.map((part) => ({ ...part, stride: part.stride * numberAt(first) }))
      );
    case "instance": {
      const inner = first && nodeAt(first);
      const rename = inner && renamerOf(second, inner);
      if (!inner || !rename) return undefined;
      return partsIn([inner])?.map((part) => ({
        ...part,
        name: name + part.name.slice(inner.name.length),
        rename: (sd) => rename(part.rename(sd)),
      }));
    }
    default:
      return undefined;
  }
}

/** The nodes that run when `node` does. Reads that are none of theirs stay with `node`. */
export function partsOf(node: NodeInfo, within: readonly Node[] = []): Part[] {
  const parts = innerParts(node, within);
  if (!parts) return [whole(node)];
  const reads = node.reads.filter(
    ({ sd, depth }) =>
      !parts.some((part) => part.node.reads.some((read) => part.rename(read.sd) === sd && read.depth === depth)),
  );
  return reads.length > 0 ? [whole({ ...node, reads, estimates: [] }), ...parts] : parts;
}
