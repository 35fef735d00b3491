// What a project does with one dimension: who estimates it, who reads it, and how much history is kept.
import { Node, type SourceFile } from "ts-morph";
import { type DimensionInfo, dimensionAt } from "../declarations/dimensions.js";
import type { NodeList } from "../declarations/lists.js";
import { type NodeTree, numberAt, treeOf, withDescendants } from "../declarations/node-tree.js";
import { type NodeInfo, nodeFrom } from "../declarations/nodes.js";
import { originOf, propertyValue } from "../declarations/origin.js";
import { type Part, partsOf } from "../declarations/parts.js";
import { libraryName, specsIn } from "../declarations/spec.js";
import { textOf, typeAt, typeText } from "../declarations/types.js";
import { nameSyntaxOf } from "../declarations/use-sites.js";
import { listsOf } from "../problems/file-problems.js";
import { optionOf } from "../problems/list-problems.js";
import { distinct, type Site, siteOf } from "../problems/problem.js";
import { ownFiles } from "../project/project.js";
import { dependentsOf, perProgram, usageOf } from "../project/source-files.js";

export interface Reader {
  readonly name: string;
  /** How far back each of its reads looks, in its own ticks. NaN where the source does not say. */
  readonly depths: readonly number[];
}

/** A dimension within one model. */
export interface Flow {
  /** `undefined` for nodes that are in no model that the types can see. */
  readonly model: { readonly name: string | undefined; readonly site: Site } | undefined;
  readonly writers: readonly { readonly name: string; readonly site: Site }[];
  readonly readers: readonly Reader[];
  /** How many ticks back it is kept. It may be more unless `isExact`. */
  readonly kept: number;
  readonly isExact: boolean;
  /** The behaviour within which only some states estimate it. */
  readonly localTo?: string;
}

export interface DimensionFacts {
  readonly name: string;
  readonly type: string;
  readonly unit: string | undefined;
  /** A parameter's default and range, as they are written. */
  readonly param?: { readonly value: string | undefined; readonly range: string | undefined };
  readonly flows: readonly Flow[];
}

/** What the `keep` option asks for `sd`: NaN if the source does not say. */
function keptByOption(keep: Node | undefined, sd: string): number {
  if (!keep) return 0;
  const { value } = originOf(keep);
  if (Node.isObjectLiteralExpression(value)) {
    const own = propertyValue(value, sd);
    const isPlain = value
      .getProperties()
      .every((property) => Node.hasName(property) && !Node.isComputedPropertyName(property.getNameNode()));
    return own ? numberAt(own) : isPlain ? 0 : Number.NaN;
  }
  if (!Node.isArrayLiteralExpression(value)) return numberAt(keep);
  const asked = value.getElements().map((pair) => {
    const [key, depth] = Node.isArrayLiteralExpression(pair) ? pair.getElements() : [];
    const name = key && (dimensionAt(key)?.name ?? textOf(typeAt(key)));
    return name === undefined || !depth ? Number.NaN : name === sd ? numberAt(depth) : 0;
  });
  return Math.max(0, ...asked);
}

function flowIn(list: NodeList, sd: string): Flow {
  const mentions = ({ reads, estimates }: NodeInfo): boolean => [...reads, ...estimates].some((use) => use.sd === sd);
  // The type of an `instances` does not show its members' own dimensions.
  const mayHide = ({ value }: NodeInfo): boolean => libraryName(value) !== "node";
  const nodes = list.entries.flatMap(({ node }) => (node && (mentions(node) || mayHide(node)) ? node : []));
  const isLocalTo = ({ estimates }: NodeTree): boolean => estimates.some((use) => use.local && use.sd === sd);
  const holder = nodes
    .map(treeOf)
    .filter(isLocalTo)
    .flatMap(withDescendants)
    .find((tree) => isLocalTo(tree) && tree.inside?.kind !== "subsystem");
  return {
    ...flowOf(
      sd,
      nodes.flatMap((node) => partsOf(node)),
      list,
    ),
    ...(holder && { localTo: holder.name }),
  };
}

function flowOf(sd: string, parts: readonly Part[], list?: NodeList): Flow {
  const depthsIn = ({ node, rename }: Part): number[] =>
    node.reads.filter((read) => rename(read.sd) === sd).map(({ depth }) => depth ?? Number.NaN);
  const writers = parts.filter(({ node, rename }) => node.estimates.some((estimate) => rename(estimate.sd) === sd));
  const readers = parts.filter((part) => depthsIn(part).length > 0);
  const needs = [
    keptByOption(list && optionOf(list, "keep"), sd),
    ...readers.flatMap((part) => depthsIn(part).map((depth) => depth && depth * part.stride)),
    // Between its runs, a slow node's estimates are copied from the tick before. A task and a vary read their own.
    ...writers.map(({ stride, maker }) => (maker === "task" || maker === "vary" ? stride : stride === 1 ? 0 : 1)),
  ];
  const variable = list?.owner.getParent();
  return {
    model: list && {
      name: Node.isVariableDeclaration(variable) ? variable.getName() : undefined,
      site: siteOf(list.owner),
    },
    writers: writers.map(({ name, node }) => ({ name, site: siteOf(nameSyntaxOf({ node })) })),
    readers: readers.map((part) => ({ name: part.name, depths: [...new Set(depthsIn(part))] })),
    kept: Math.max(0, ...needs.map((depth) => depth || 0)),
    isExact: !needs.some(Number.isNaN),
  };
}

/** The nodes that a file declares: by calling the library, or by keeping a factory's result in a variable. */
const partsIn = perProgram((file): Part[] => {
  const made = [
    ...specsIn(file).map(({ call }) => call),
    ...file.getVariableDeclarations().flatMap((variable) => variable.getInitializer() ?? []),
  ];
  return [...new Set(made)].flatMap((value) => {
    const parent = value.getParent();
    const declaration = Node.isVariableDeclaration(parent) || Node.isPropertyAssignment(parent) ? parent : value;
    const node = Node.isCallExpression(value) && nodeFrom(typeAt(value), { declaration, value });
    // The nodes within a composite are found where they are declared.
    const isOwn = ({ node }: Part): boolean =>
      node.value === value || (!node.value && node.declaration.getFirstAncestor(Node.isCallExpression) === value);
    return node ? partsOf(node).filter(isOwn) : [];
  });
});

function settingOf({ value: call }: DimensionInfo): NonNullable<DimensionFacts["param"]> {
  const [, value, options] = Node.isCallExpression(call) && libraryName(call) === "param" ? call.getArguments() : [];
  const range = propertyValue(options, "range");
  return { value: value?.getText(), range: range && (originOf(range).value ?? range).getText() };
}

const isUsed = ({ writers, readers }: Flow): boolean => writers.length + readers.length > 0;

/** Describes a dimension as it is mentioned in `file`: within each model that may be meant, or else among all nodes. */
export function describeDimension(dimension: DimensionInfo, file: SourceFile): DimensionFacts {
  const { name, type, unit, declaration } = dimension;
  // Another program in the same project may have a dimension of the same name.
  const home = declaration.getSourceFile();
  const { files } = usageOf(file.getProject());
  const related = [file, ...dependentsOf(home)].filter((other) => files.includes(other));
  const flowsIn = (sources: readonly SourceFile[]): Flow[] =>
    sources
      .flatMap(listsOf)
      .filter(({ kind }) => kind === "model" || kind === "dynamicModel")
      .map((list) => flowIn(list, name))
      .filter(isUsed);
  const here = flowsIn([file]);
  const inModels = here.length > 0 ? here : flowsIn(related);
  const loose = (): Flow => flowOf(name, [...new Set([...related, ...ownFiles(file)])].flatMap(partsIn));
  const sameness = ({ writers, readers, kept }: Flow): string =>
    JSON.stringify([writers.map((writer) => writer.name), readers, kept]);
  return {
    name,
    type: typeText(type, file),
    unit,
    ...(dimension.isParam && { param: settingOf(dimension) }),
    flows: inModels.length > 0 ? distinct(inModels, sameness) : [loose()],
  };
}
