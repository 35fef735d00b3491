// Looks inside subsystem, every, choose and instance, whose types show only their outline.
import { Node } from "ts-morph";
import { listOf } from "../analysis/lists.js";
import { type NodeInfo, nodeAt, nodeFrom } from "../analysis/nodes.js";
import { originOf, propertyValue } from "../analysis/origin.js";
import { checkerOf, propertyOf, textOf } from "../analysis/types.js";
import { dimensionOf } from "../analysis/wiring.js";
import { libraryName, valueType } from "./spec.js";

/** A node as it runs within another. */
export interface Part {
  /** Its full name, such as `wheel/pid`. */
  readonly name: string;
  readonly node: NodeInfo;
  /** Gives the name that one of its dimensions has outside. */
  readonly rename: (sd: string) => string;
  /** It runs every this many ticks. NaN if the types do not say. */
  readonly stride: number;
}

const whole = (node: NodeInfo): Part => ({ name: node.name, node, rename: (sd) => sd, stride: 1 });

/** The number that an expression has by its type or its declaration, or else NaN. */
export function numberAt(syntax: Node): number {
  const type = valueType(originOf(syntax).value ?? syntax);
  return type.isNumberLiteral() ? type.value : Number.NaN;
}

function casesOf(cases: Node | undefined): (NodeInfo | undefined)[] {
  const literal = cases && originOf(cases).value;
  if (!Node.isObjectLiteralExpression(literal)) return [undefined];
  return literal.getProperties().map((property) => {
    const value = propertyValue(literal, property.getSymbol()?.getName() ?? "");
    return value && nodeFrom(valueType(value), originOf(value));
  });
}

function renamerOf(options: Node | undefined): ((sd: string) => string) | undefined {
  const [prefix, bind] = [propertyValue(options, "prefix"), propertyValue(options, "bind")];
  const before = prefix ? textOf(valueType(prefix)) : "";
  if (!options || before === undefined) return undefined;
  const checker = checkerOf(options);
  return (sd) => {
    const bound = bind && propertyOf(checker, valueType(bind), sd);
    return (bound && dimensionOf(checker, bound)?.sd) ?? before + sd;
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

  switch (libraryName(call)) {
    case "subsystem":
      return partsIn(listOf(call)?.entries.map((entry) => entry.node) ?? [])?.map(nested);
    case "choose":
      return partsIn(casesOf(propertyValue(first, "cases")))?.map(nested);
    case "every":
      return (
        first &&
        partsIn([second && nodeAt(second)])?.map((part) => ({ ...part, stride: part.stride * numberAt(first) }))
      );
    case "instance": {
      const [inner, rename] = [first && nodeAt(first), renamerOf(second)];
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

/** The nodes that run when `node` does. Reads that are none of theirs, such as that of `choose`'s `by`, stay with `node`. */
export function partsOf(node: NodeInfo, within: readonly Node[] = []): Part[] {
  const parts = innerParts(node, within);
  if (!parts) return [whole(node)];
  const reads = node.reads.filter(
    ({ sd, depth }) =>
      !parts.some((part) => part.node.reads.some((read) => part.rename(read.sd) === sd && read.depth === depth)),
  );
  return reads.length > 0 ? [whole({ ...node, reads, estimates: [] }), ...parts] : parts;
}
