// Breaks a cycle by turning one of its reads into a read of the previous tick.
import { findProblems, type Wiring } from "@sd-logic/core/internal";
import { Node, type SourceFile, ts } from "ts-morph";
import { type Argument, readsOfArgument } from "../declarations/argument.js";
import type { NodeList } from "../declarations/lists.js";
import type { NodeInfo } from "../declarations/nodes.js";
import { isEditable, originOf, propertyValue } from "../declarations/origin.js";
import { partsOf } from "../declarations/parts.js";
import { chainOf, libraryName, specOf } from "../declarations/spec.js";
import { checkerOf, membersOf, propertyOf, textOf, typeAt, valueType } from "../declarations/types.js";
import { dimensionOf } from "../declarations/wiring.js";
import type { ListFinding } from "../problems/problem.js";
import { distinct } from "../problems/problem.js";
import { fallbackFor } from "./default-value.js";
import type { Edit } from "./edit.js";
import { Imports } from "./imports.js";
import { memoizeByList } from "./memoize-by-list.js";
import { nodesOf, reorder } from "./reorder.js";
import { after, type Repair, replace } from "./repair.js";

/** So many of a cycle's reads are considered. */
const MAX_READS = 8;

/** The names that an entry needs this tick. */
function neededNow(entry: Node): (string | undefined)[] {
  const checker = checkerOf(entry);
  const reads = membersOf(propertyOf(checker, valueType(entry), "~reads"));
  return reads.flatMap((read) => membersOf(propertyOf(checker, read, "~now"))).map(textOf);
}

/** The elements of an array, through names and spreads. One that cannot be followed stands for itself. */
function elementsIn(list: Node, within: readonly Node[] = []): Node[] {
  const literal = originOf(list).value;
  if (!Node.isArrayLiteralExpression(literal) || within.includes(literal)) return [list];
  return literal
    .getElements()
    .flatMap((element) =>
      Node.isSpreadElement(element) ? elementsIn(element.getExpression(), [...within, literal]) : element,
    );
}

/** The syntax that reads `sd` this tick, in each of `entries` that does: the entry itself, or those of its lang. */
function follow(entries: readonly Node[], sd: string, within: readonly Node[]): Node[] {
  const inEntry = (entry: Node): Node[] => {
    const { head } = chainOf(entry);
    const { value } = originOf(head);
    if (dimensionOf(checkerOf(head), valueType(head)) || !value) return [entry];
    const inner = value === head ? readsIn(value, sd, within) : inEntry(value);
    return inner.length > 0 ? inner : [entry];
  };
  return entries.filter((entry) => neededNow(entry).includes(sd)).flatMap(inEntry);
}

/** The entries that read `sd` this tick, in a call of `node`, `task` or `lang` and the langs that it uses. */
function readsIn(call: Node | undefined, sd: string, within: readonly Node[] = []): Node[] {
  const spec = specOf(call);
  if (!spec || within.includes(spec.call)) return [];
  const [requires, ...sources] = ["requires", "when", "latencyMs"].map((key) => propertyValue(spec.object, key));
  const entries = [...(requires ? elementsIn(requires) : []), ...sources.flatMap((source) => source ?? [])];
  return follow(entries, sd, [...within, spec.call]);
}

/** The same among a behaviour's tests. It gives none if one that reads it is out of reach, as within a helper function. */
export function testsReading(tests: readonly Argument[], sd: string): Node[] {
  const reading = tests.filter((test) => readsOfArgument(test).some((read) => read.now && read.sd === sd));
  const isPlain = ({ syntax, isWritten }: Argument): boolean =>
    isWritten &&
    !syntax.getFirstAncestor(
      ({ compilerNode }) => ts.isFunctionLike(compilerNode) && compilerNode.parameters.length > 0,
    );
  return reading.every(isPlain)
    ? follow(
        reading.map(({ syntax }) => syntax),
        sd,
        [],
      )
    : [];
}

/** The edits that make one entry read the past, or `undefined` if it has a form that none can. */
function toPast(entry: Node, imports: Imports): Edit[] | undefined {
  const { head, calls } = chainOf(entry);
  const library = (name: string): string | undefined => imports.library(name);
  if (Node.isCallExpression(head) && libraryName(head) === "state") {
    const [name, list] = [library("statePast"), head.getArguments()[0]];
    // With several dimensions, more than the one read would change.
    return name && list && neededNow(head).length === 1
      ? [replace(head.getExpression(), name), after(list, ", 1")]
      : undefined;
  }
  const type = dimensionOf(checkerOf(head), valueType(head))?.type;
  if (!type) return undefined;
  const [ago, fallback] = calls.get("past")?.getArguments() ?? [];
  if (!ago || !fallback) {
    const added = fallbackFor(type, entry, library);
    const named = Node.isShorthandPropertyAssignment(head) ? `: ${head.getName()}` : "";
    return added ? [after(head, `${named}.past(1, ${added})`)] : undefined;
  }
  const depth = typeAt(ago);
  const edits = depth.isNumberLiteral() && depth.value > 0 ? [] : [replace(ago, "1")];
  if (textOf(propertyOf(checkerOf(entry), typeAt(fallback), "fallback")) !== "Last") return edits;
  const safer = fallbackFor(type, entry, library, "SafeLast");
  return safer ? [...edits, replace(fallback, safer)] : undefined;
}

/** The edits that make all of `reads` read the past, or `undefined` if there are none, or one cannot. */
export function pastEdits(reads: readonly Node[]): Edit[] | undefined {
  const entries = [...new Set(reads)];
  if (entries.length === 0 || !entries.every(isEditable)) return undefined;
  const imports = new Map<SourceFile, Imports>();
  const edits = entries.map((entry) => {
    const own = imports.get(entry.getSourceFile()) ?? new Imports(entry);
    imports.set(entry.getSourceFile(), own);
    return toPast(entry, own);
  });
  return edits.includes(undefined)
    ? undefined
    : [...(edits as Edit[][]).flat(), ...[...imports.values()].flatMap((own) => own.edits())];
}

/** The edits after which `node` no longer needs `sd` this tick. */
function editsFor(node: NodeInfo, sd: string): Edit[] | undefined {
  const byPart = partsOf(node).flatMap(({ node, rename, tests }) =>
    node.reads
      .filter((read) => read.now && rename(read.sd) === sd)
      .map((read) => (tests ? testsReading(tests, read.sd) : readsIn(node.value, read.sd))),
  );
  return byPart.some((found) => found.length === 0) ? undefined : pastEdits(byPart.flat());
}

/** The full name of the one part of `node` that needs `sd` this tick, or else the node's own. */
function readerName(node: NodeInfo, sd: string): string {
  const [only, other] = partsOf(node).filter((part) =>
    part.node.reads.some((read) => read.now && part.rename(read.sd) === sd),
  );
  return only && !other ? only.name : node.name;
}

const withPastRead = (nodes: readonly Wiring<unknown>[], at: number, sd: string): Wiring<unknown>[] =>
  nodes.map((node, i) =>
    i === at ? { ...node, reads: node.reads.map((read) => (read.sd === sd ? { ...read, now: false } : read)) } : node,
  );

/** What turning one read into a past read would do: the repair, and the reads that would still be refused in a cycle. */
const outcomeOf = memoizeByList((list, at: number, sd: string) => {
  const reader = list.entries[at]?.node;
  const edits = reader && editsFor(reader, sd);
  if (!edits) return undefined;
  const changed = withPastRead(nodesOf(list), at, sd);
  const early = findProblems(changed, () => true).filter(({ code }) => code === "Premature_sd_req");
  const repair: Repair = {
    title: `Make ${readerName(reader, sd)} read "${sd}" from the past${early.some(({ cycle }) => !cycle) ? ", and reorder the nodes" : ""}`,
    automatic: false,
    // `check` lists only titles, and a long cycle has many repairs.
    get edits() {
      return reorder(list, changed, edits).edits;
    },
  };
  return { repair, remaining: early.filter(({ cycle }) => cycle).map(({ at, sd }) => ({ at, sd })) };
});

/** A repair for each read that would open the cycle, the refused read first. Each also mends the order. */
export function pastReadRepairs(list: NodeList, { at, sd = "", cycle = [] }: ListFinding): Repair[] {
  const nodes = nodesOf(list);
  const written = new Set(cycle.flatMap((member) => nodes[member]?.estimates.map((estimate) => estimate.sd) ?? []));
  const inCycle = cycle
    .slice(0, MAX_READS)
    .flatMap((member) =>
      (nodes[member]?.reads ?? [])
        .filter((read) => read.now && written.has(read.sd))
        .map((read) => ({ at: member, sd: read.sd })),
    );
  const reads = distinct([{ at, sd }, ...inCycle], (read) => `${read.at} ${read.sd}`).slice(0, MAX_READS);
  return reads.flatMap((read) => {
    const outcome = outcomeOf(list, read.at, read.sd);
    return !outcome || outcome.remaining.some((left) => left.at === at && left.sd === sd) ? [] : outcome.repair;
  });
}
