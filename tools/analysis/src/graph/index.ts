// A model's graph from its source. The types give the wiring. The calls that make a node give what is
// inside it, as far as they can be followed; a node that cannot be is drawn as one box.

import { basename } from "node:path";
import { hasOneBody } from "@sd-logic/core/internal";
import type { Fault, Graph, GraphNode, GraphRead, Group } from "@sd-logic/graph";
import type { CallExpression, SourceFile } from "ts-morph";
import { optionsOfCall, readsOfArgument } from "../declarations/argument.js";
import { BEHAVIOURS, type ChartInfo, chartOf, ownNodesOf, pathWithin } from "../declarations/chart.js";
import { dimensionAt, dimensionsIn } from "../declarations/dimensions.js";
import { chooseModel, exportsOf, type ModelInfo } from "../declarations/exports.js";
import { libraryCallOf } from "../declarations/factories.js";
import { type ListEntry, listOf, type NodeList } from "../declarations/lists.js";
import { type NodeInfo, nodeAt } from "../declarations/nodes.js";
import { originOf, propertyValue } from "../declarations/origin.js";
import { libraryName } from "../declarations/spec.js";
import { isParamOf } from "../declarations/wiring.js";
import { faultsOf } from "../problems/composite-problems.js";
import { findingsOf } from "../problems/list-findings.js";
import { distinct } from "../problems/problem.js";
import { InputError } from "../project/input-error.js";
import { ownFiles } from "../project/project.js";
import { literalOf, propertiesOf } from "./syntax.js";

/** Where a node sits within the subsystems, rates and behaviours around it. */
interface Scope {
  /** The node's full name. */
  readonly name: string;
  readonly group: Group | undefined;
  readonly every: number | "n";
  readonly rename: (sd: string) => string;
  /** The calls that led here. A factory may call itself. */
  readonly calls: readonly CallExpression[];
  readonly units: Map<string, string>;
}

/** The nodes that one of the library's calls makes, or `undefined` if the source does not tell. */
type Expander = (call: CallExpression, node: NodeInfo, scope: Scope) => GraphNode[] | undefined;

const isWhole = ({ ordered, entries }: NodeList): boolean => ordered && entries.every(({ node }) => node);

function readsOf(reads: NodeInfo["reads"], { rename }: Scope): GraphRead[] {
  const all = reads.map(({ sd, depth = "n" as const, now, param }) => ({
    sd: rename(sd),
    ago: depth,
    now: now || (param === true && depth === 0),
  }));
  return distinct(all, (read) => JSON.stringify(read));
}

function single(node: NodeInfo, scope: Scope, role: GraphNode["role"] = "logic"): GraphNode[] {
  const { name, group, every, rename } = scope;
  const estimates = node.estimates.map(({ sd }) => rename(sd));
  return [{ name, group, every, role, reads: readsOf(node.reads, scope), estimates }];
}

function groupOfState({ kind }: ChartInfo, state: string, chart: string, parent: Group): Group {
  if (hasOneBody(kind)) return parent;
  return kind === "choose"
    ? { label: `case ${state}`, parent, isCase: true }
    : { label: state, parent, state: { chart, state } };
}

/** A behaviour's own steps, and then the nodes of each of its states. */
const behaviour =
  (kind: ChartInfo["kind"]): Expander =>
  (call, whole, outer) => {
    const found = chartOf(kind, call);
    if (!found) return undefined;
    const { name } = outer;
    const { initial, states, exits, otherwise } = found;
    const state = hasOneBody(kind) ? { chart: name, state: initial as string } : undefined;
    const scope = { ...outer, group: { label: name, parent: outer.group, state } };
    const chart = { kind, initial, states: states.map(({ nodes: _, ...state }) => state), exits };
    const hasChart = kind !== "choose" || otherwise !== undefined;
    const [decider, ...others] = ownNodesOf(found, whole);
    const members = states.flatMap((state) => {
      const group = groupOfState(found, state.name, name, scope.group);
      const path = name + pathWithin(found, state);
      const list = kind === "parallel" ? listOf(call) : undefined;
      if (list && isWhole(list)) return nodesOf(list, scope, path);
      return state.nodes.flatMap((node) => expand(node, { ...scope, name: path + node.name, group }));
    });
    return [
      ...single(decider, scope, "choice").map((node) => (hasChart ? { ...node, chart } : node)),
      ...others.flatMap((node) => single(node, { ...scope, name: `${name}/otherwise` })),
      ...members,
    ];
  };

const noted =
  (role: GraphNode["role"], note: string): Expander =>
  (_, node, scope) =>
    single(node, scope, role).map((one) => ({ ...one, note }));

const EXPANDERS: Readonly<Record<string, Expander>> = {
  input: (_, node, scope) => single(node, scope, "input"),
  output: (_, node, scope) => single(node, scope, "output"),

  every(call, node, scope) {
    const [rate, inner] = call.getArguments();
    const n = literalOf(rate);
    const every = typeof n === "number" && scope.every !== "n" ? n * scope.every : "n";
    return expand({ ...node, value: inner && originOf(inner).value }, { ...scope, every });
  },

  subsystem(call, _, scope) {
    const list = listOf(call);
    if (!list || !isWhole(list)) return undefined;
    return nodesOf(list, { ...scope, group: { label: scope.name, parent: scope.group } }, `${scope.name}/`);
  },

  task: (_, node, scope) => single(node, scope, "task"),

  rule: noted("monitor", "rule"),
  goal: noted("monitor", "goal"),
  vary: noted("input", "vary"),

  ...Object.fromEntries(BEHAVIOURS.map((kind) => [kind, behaviour(kind)])),

  /** The body once, between a node that gives the item and one that collects. */
  instances(call, whole, outer) {
    const [item, run, collect] = listOf(call)?.entries.map(({ node }) => node) ?? [];
    const of = optionsOfCall(call)?.get("of");
    if (!item || !run || !collect || !of) return undefined;
    const name = `${outer.name}[]`;
    const scope = { ...outer, name, group: { label: name, parent: outer.group } };
    return [
      ...single({ ...item, reads: readsOfArgument(of) }, scope, "choice").map((node) => ({
        ...node,
        note: "instances",
      })),
      ...expand(run, { ...scope, name: `${name}/${run.name}` }),
      ...single({ ...collect, estimates: whole.estimates }, { ...scope, name: `${name}/collect` }),
    ];
  },

  instance(call, _, scope) {
    const [original, options] = call.getArguments();
    const inner = original && nodeAt(original);
    const [prefixed, bind] = ["prefix", "bind"].map((key) => propertyValue(options, key));
    const prefix = prefixed ? literalOf(prefixed) : "";
    if (!inner || typeof prefix !== "string") return undefined;
    const bound = new Map(propertiesOf(bind)?.map(([key, value]) => [key, dimensionAt(value)?.name]));
    const rename = (sd: string): string => {
      const [own, unit] = [bound.get(sd) ?? (isParamOf(inner, sd) ? sd : prefix + sd), scope.units.get(sd)];
      if (unit && !bound.has(sd) && !scope.units.has(own)) scope.units.set(own, unit);
      return scope.rename(own);
    };
    return expand(inner, { ...scope, rename });
  },
};

/** Whether `parts` read and estimate all that `whole` does. They may not if a factory's arguments mattered. */
function covers(parts: readonly GraphNode[], whole: readonly GraphNode[]): boolean {
  const uses = (nodes: readonly GraphNode[]): string[] =>
    nodes.flatMap(({ reads, estimates }) => [...reads.map(({ sd }) => `<${sd}`), ...estimates.map((sd) => `>${sd}`)]);
  const found = new Set(uses(parts));
  return uses(whole).every((use) => found.has(use));
}

function expand(node: NodeInfo, scope: Scope): GraphNode[] {
  const whole = single(node, scope);
  const call = libraryCallOf(node.value);
  const maker = libraryName(call) ?? "";
  if (!call || !Object.hasOwn(EXPANDERS, maker) || scope.calls.includes(call)) return whole;
  const parts = EXPANDERS[maker]?.(call, node, { ...scope, calls: [...scope.calls, call] });
  return parts && covers(parts, whole) ? parts : whole;
}

/** Puts a fault on the parts of a node that are guilty of it, or else on the first. */
function markFault(parts: readonly GraphNode[], fault: Fault): GraphNode[] {
  const { code, sd } = fault;
  const guilty = parts.filter(({ reads, estimates }) =>
    code === "Overwriting_sd_estimate"
      ? estimates.some((written) => written === sd)
      : reads.some((read) => read.sd === sd && (read.now || code !== "Premature_sd_req")),
  );
  const marked = guilty.length > 0 ? guilty : parts.slice(0, 1);
  return parts.map((part) => (marked.includes(part) ? { ...part, faults: [...(part.faults ?? []), fault] } : part));
}

function partsOf({ node, mention }: ListEntry, scope: Scope, prefix: string): GraphNode[] {
  if (node) return expand(node, { ...scope, name: prefix + node.name });
  return [{ name: mention.getText(), role: "logic", group: scope.group, reads: [], estimates: [] }];
}

function nodesOf(list: NodeList, scope: Scope, prefix: string): GraphNode[] {
  const parts = list.entries.map((entry) => partsOf(entry, scope, prefix));
  for (const { at, code, sd, message } of findingsOf(list)) {
    const position = Math.max(0, at);
    parts[position] = markFault(parts[position] ?? [], { code, message, sd: sd && scope.rename(sd) });
  }
  return parts.flat();
}

/** Puts the faults within one of a model's nodes on the behaviours that have them, unless they are drawn already. */
function withFaults(nodes: GraphNode[], whole: NodeInfo, file: SourceFile): GraphNode[] {
  return faultsOf(whole, file).reduce((drawn, { code, message, node }) => {
    if (drawn.some(({ faults }) => faults?.some((fault) => fault.message === message))) return drawn;
    const parts = drawn.filter(({ name }) => `${name}/`.startsWith(`${whole.name}/`));
    const guilty = parts.find(({ name }) => `/${name}`.endsWith(`/${node}`)) ?? parts[0];
    const faults = [...(guilty?.faults ?? []), { code, message, sd: undefined }];
    return drawn.map((part) => (part === guilty ? { ...part, faults } : part));
  }, nodes);
}

/** The list within a model's factory shows where each node is made, which the model's type does not. */
function writtenList({ value, list }: ModelInfo): NodeList {
  const call = libraryCallOf(value);
  const written = call && listOf(call);
  return written && (isWhole(written) || list.entries.length === 0) ? written : list;
}

/** The graph of the model that `file` exports, and a warning if the types do not show all of it. */
export function graphOfSource(file: SourceFile, modelName?: string): { drawn: Graph; unseen: string | undefined } {
  const model = chooseModel(exportsOf(file), modelName);
  const list = writtenList(model);
  const name = model.name === "default" ? basename(file.getFilePath()) : model.name;
  const advice = 'Record a run and use "sd-logic view" for the graph of the model as it ran.';
  if (!list.ordered && list.entries.length === 0) {
    throw new InputError(`the types do not show which nodes are in ${name}. ${advice}`);
  }
  const dimensions = ownFiles(file).flatMap(dimensionsIn);
  const units = new Map(dimensions.flatMap(({ name, unit }) => (unit ? [[name, unit] as const] : [])));
  const params = new Set(
    list.entries.flatMap(({ node }) => node?.reads.flatMap(({ sd, param }) => (param ? sd : [])) ?? []),
  );
  const wired = nodesOf(list, { name, group: undefined, every: 1, rename: (sd) => sd, calls: [], units }, "");
  const nodes = list.entries.reduce((drawn, { node }) => (node ? withFaults(drawn, node, file) : drawn), wired);
  const unseen = isWhole(list)
    ? undefined
    : `the types do not show all of ${name}, so its wiring is unchecked. ${advice}`;
  return { drawn: { name, nodes, units, params }, unseen };
}
