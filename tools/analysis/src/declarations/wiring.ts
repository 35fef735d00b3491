// Reads a node's declarations out of its type.
import { ts } from "ts-morph";
import { compareText, elementsOf, hasFlag, hasProperties, membersOf, propertyOf, textOf, tupleOf } from "./types.js";

export interface EstimateInfo {
  readonly sd: string;
  /** The type of the dimension's values, as this node declares it. */
  readonly type: ts.Type;
  /** Whether only some of the node's states or steps estimate it. */
  readonly local?: boolean;
}

export interface ReadInfo extends Omit<EstimateInfo, "local"> {
  /** Whether it is a parameter, which no node estimates. */
  readonly param?: boolean;
  /** Whether an earlier node must estimate it this tick. */
  readonly now: boolean;
  /** The most ticks back that it looks, or `undefined` if the type does not say, as with plain `number`. */
  readonly depth: number | undefined;
  /** "Now" for the dimension itself, "History", or the name of the fallback of `past`. */
  readonly kind: string;
  /** The position in `requires` of the entry that it comes through. */
  readonly entry: number;
}

export interface NodeWiring {
  readonly name: string;
  readonly reads: readonly ReadInfo[];
  readonly estimates: readonly EstimateInfo[];
  /** Whether it is a behaviour that can succeed, and one that can fail. Neither is set if its type leaves that open. */
  readonly finishes?: boolean;
  readonly fails?: boolean;
  /** Whether its call, or that of a part of it, does not compile. */
  readonly isRefused?: boolean;
}

export const isParamOf = ({ reads }: NodeWiring, name: string): boolean =>
  reads.some(({ sd, param }) => param && sd === name);

/** What the wiring rules see of a node. */
export const withoutParams = <T extends NodeWiring>(node: T): T => ({
  ...node,
  reads: node.reads.filter(({ param }) => !param),
});

export const isNodeType = (checker: ts.TypeChecker, type: ts.Type): boolean =>
  hasProperties(checker, type, "name", "requires", "estimates", "execute");

export const isModelType = (checker: ts.TypeChecker, type: ts.Type): boolean =>
  hasProperties(checker, type, "nodes", "periodMs", "start", "run");

/** A dimension's name and type, if `type` is that of one known dimension. */
export function dimensionOf(checker: ts.TypeChecker, type: ts.Type): EstimateInfo | undefined {
  if (!hasProperties(checker, type, "~value", "~sd", "past")) return undefined;
  const sd = textOf(propertyOf(checker, type, "name"));
  return sd === undefined ? undefined : { sd, type: propertyOf(checker, type, "~value") as ts.Type };
}

function depthOf(ago: ts.Type | undefined): number | undefined {
  return ago === undefined ? 0 : ago.isNumberLiteral() ? ago.value : undefined;
}

/** One read for each name that its dimension may have, and `undefined` for a name that the types cannot see. */
function readsOf(checker: ts.TypeChecker, read: ts.Type, entry: number): (ReadInfo | undefined)[] {
  const dimensions = propertyOf(checker, read, "~sd");
  if (!dimensions) return [undefined];
  const now = membersOf(propertyOf(checker, read, "~now")).length > 0;
  const depth = depthOf(propertyOf(checker, read, "~ago"));
  const kind =
    membersOf(propertyOf(checker, read, "~kind"))
      .map(textOf)
      .sort()
      .join(" | ") || "Now";
  return membersOf(dimensions).flatMap((dimension) => {
    const type = propertyOf(checker, dimension, "~value");
    if (!type) return [undefined];
    const param = hasProperties(checker, dimension, "~param") && { param: true };
    return membersOf(propertyOf(checker, dimension, "name"))
      .map(textOf)
      .map((sd) => (sd === undefined ? undefined : { sd, type, now, depth, kind, entry, ...param }));
  });
}

/** A union has no order of its own, so the reads within one entry are sorted. */
const byEntry = (a: ReadInfo, b: ReadInfo): number =>
  a.entry - b.entry || compareText(a.sd, b.sd) || (a.depth ?? -1) - (b.depth ?? -1) || compareText(a.kind, b.kind);

const isComplete = <T>(list: readonly (T | undefined)[]): list is readonly T[] => !list.includes(undefined);

/** The types mark a part that does not compile with a read of this name. */
const REFUSED_MARK = "~refused";

function markedReadsOf(checker: ts.TypeChecker, requirement: ts.Type, entry: number): ReadInfo[] | undefined {
  const union = propertyOf(checker, requirement, "~reads");
  const reads = membersOf(union).flatMap((read) => readsOf(checker, read, entry));
  return union && isComplete(reads) ? [...reads].sort(byEntry) : undefined;
}

const isReal = ({ sd }: ReadInfo): boolean => sd !== REFUSED_MARK;

/** Whether a node's type is that of a call that does not compile, or holds one. The mark is among its last entry's reads. */
export function hasRefusedMark(checker: ts.TypeChecker, node: ts.Type): boolean {
  const last = elementsOf(checker, propertyOf(checker, node, "requires")).at(-1);
  return last !== undefined && markedReadsOf(checker, last, 0)?.every(isReal) !== true;
}

/** The reads of an entry of `requires`, or `undefined` if the types cannot see them all. */
export const readsOfEntry = (checker: ts.TypeChecker, requirement: ts.Type): ReadInfo[] | undefined =>
  markedReadsOf(checker, requirement, 0)?.filter(isReal);

/** A behaviour's local dimensions, by name. States that give one name different types count as one estimate, the first. */
function localsOf(checker: ts.TypeChecker, type: ts.Type): EstimateInfo[] | undefined {
  const locals = membersOf(propertyOf(checker, type, "~locals")).map((sd) => dimensionOf(checker, sd));
  if (!isComplete(locals)) return undefined;
  const byName = new Map(
    [...(locals as readonly EstimateInfo[])].reverse().map((local) => [local.sd, { ...local, local: true }]),
  );
  return [...byName.values()].sort((a, b) => compareText(a.sd, b.sd));
}

/** What a node requires and estimates, or `undefined` if `type` is not that of one known node. */
export function wiringOf(checker: ts.TypeChecker, type: ts.Type): NodeWiring | undefined {
  if (!isNodeType(checker, type)) return undefined;
  const name = textOf(propertyOf(checker, type, "name"));
  const requires = propertyOf(checker, type, "requires") as ts.Type;
  const estimates = tupleOf(checker, propertyOf(checker, type, "estimates"))?.map((sd) => dimensionOf(checker, sd));
  const locals = localsOf(checker, type);
  if (name === undefined || !estimates || !locals || hasFlag(requires, ts.TypeFlags.Any)) return undefined;
  const reads = elementsOf(checker, requires).map((requirement, entry) => markedReadsOf(checker, requirement, entry));
  if (!isComplete(reads) || !isComplete(estimates)) return undefined;
  const has = (trait: string): boolean => {
    const answer = propertyOf(checker, type, trait);
    return answer !== undefined && checker.typeToString(answer) === "true";
  };
  return {
    name,
    reads: reads.flat().filter(isReal),
    isRefused: !reads.flat().every(isReal),
    estimates: [...estimates, ...locals],
    finishes: has("~finishes"),
    fails: has("~fails"),
  };
}
