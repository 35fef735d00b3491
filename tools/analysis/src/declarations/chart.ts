// The states and exits of a call of `states`, `sequence`, `parallel` or `choose`, as the core's outline has them.
import type { CallExpression, Node } from "ts-morph";
import { type Argument, argumentAt, constantOf, fieldsOf, itemsOf, nodeOfArgument } from "./argument.js";
import type { NodeInfo } from "./nodes.js";
import { checkerOf, propertyOf } from "./types.js";
import { type ReadInfo, readsOfEntry } from "./wiring.js";

export interface StateInfo {
  readonly name: string;
  readonly nodes: readonly NodeInfo[];
  readonly final?: boolean;
  readonly resume?: boolean;
}

export interface ExitInfo {
  /** One with no `from` leaves any state, and one with no `to` finishes. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly label: string;
}

export interface ChartInfo {
  readonly kind: "states" | "sequence" | "parallel" | "choose";
  readonly initial: string | undefined;
  readonly states: readonly StateInfo[];
  readonly exits: readonly ExitInfo[];
  /** The conditions and durations of its exits, or its `by`. */
  readonly tests: readonly Argument[];
  /** The entries of its `otherwise`, and whether each is a `Hold`. */
  readonly otherwise?: { readonly syntax: Node; readonly held: ReadonlyMap<string, boolean> };
}

type Fields = ReadonlyMap<string, Argument>;
type Body = Pick<ChartInfo, "initial" | "states" | "exits">;

/** Ends the reading of a chart that the source does not show in full. */
const UNSEEN = Symbol("unseen");

function seen<T>(value: T | undefined): T {
  if (value === undefined) throw UNSEEN;
  return value;
}

export const readsOfArgument = ({ type, syntax }: Argument): ReadInfo[] => readsOfEntry(checkerOf(syntax), type) ?? [];

/** A dimension, a past read, a lang or a constant, in a few words. */
function labelOf(source: Argument): string {
  const has = (key: string): boolean => propertyOf(checkerOf(source.syntax), source.type, key) !== undefined;
  if (!has("~reads")) return `${constantOf(source) ?? source.syntax.getText()}`;
  const reads = readsOfArgument(source);
  const [read] = reads;
  if (!read || has("map")) return `lang(${[...new Set(reads.map(({ sd }) => sd))].join(", ")})`;
  return read.depth === 0 ? read.sd : `${read.sd}.past(${read.depth ?? "n"})`;
}

const textIn = (fields: Fields, key: string): string => `${seen(constantOf(fields.get(key)))}`;
const isSet = (fields: Fields, key: string): boolean => constantOf(fields.get(key)) === true;
const objectsIn = (list: Argument | undefined): Fields[] => seen(itemsOf(list)).map((item) => seen(fieldsOf(item)));

function runOf(fields: Fields): NodeInfo[] {
  const run = fields.get("run");
  return run ? [seen(nodeOfArgument(run))] : [];
}

class Reader {
  readonly tests: Argument[] = [];

  constructor(private readonly options: Fields) {}

  states(): Body {
    const exitsOf = (owner: Fields, from?: string): ExitInfo[] =>
      objectsIn(owner.get("exits")).map((exit) => ({
        from,
        to: textIn(exit, "to"),
        label: this.labels(exit, "when", "afterMs")[0] ?? "done",
      }));
    const all = Array.from(seen(fieldsOf(this.options.get("states"))), ([name, state]) => ({
      name,
      fields: seen(fieldsOf(state)),
    }));
    return {
      initial: textIn(this.options, "initial"),
      states: all.map(({ name, fields }) => ({
        name,
        nodes: runOf(fields),
        ...(isSet(fields, "final") && { final: true }),
        ...(isSet(fields, "resume") && { resume: true }),
      })),
      exits: [...exitsOf(this.options), ...all.flatMap(({ name, fields }) => exitsOf(fields, name))],
    };
  }

  sequence(): Body {
    const steps = objectsIn(this.options.get("steps"));
    const states = steps.map((step) => ({ name: textIn(step, "name"), nodes: runOf(step) }));
    const initial = states[0]?.name;
    const exits = states.flatMap(({ name, nodes }, at) => {
      const to = states[at + 1]?.name ?? (isSet(this.options, "repeat") ? initial : undefined);
      const labels = [...this.labels(steps[at] as Fields, "until", "forMs"), ...(nodes[0]?.finishes ? ["done"] : [])];
      return labels.map((label) => ({ from: name, to, label }));
    });
    return { initial, states, exits };
  }

  parallel(): Body {
    const nodes = seen(itemsOf(this.options.get("nodes"))).map((member) => seen(nodeOfArgument(member)));
    const label = constantOf(this.options.get("ends")) === "any" ? "any done" : "done";
    const exits = nodes.some(({ finishes }) => finishes) ? [{ from: "running", to: undefined, label }] : [];
    return { initial: "running", states: [{ name: "running", nodes }], exits };
  }

  choose(): Body {
    const by = seen(this.options.get("by"));
    this.tests.push(by);
    const cases = seen(fieldsOf(this.options.get("cases")));
    const states = Array.from(cases, ([name, run]) => ({ name, nodes: [seen(nodeOfArgument(run))] }));
    const exits = states.map(({ name }) => ({ from: undefined, to: name, label: `by ${labelOf(by)}` }));
    return { initial: undefined, states, exits };
  }

  /** Notes an exit's condition and duration, and describes those that it has. */
  private labels(fields: Fields, condition: string, duration: string): string[] {
    return [condition, duration].flatMap((key) => {
      const test = fields.get(key);
      if (!test) return [];
      this.tests.push(test);
      return key === condition ? `${key} ${labelOf(test)}` : `after ${labelOf(test)} ms`;
    });
  }
}

export const BEHAVIOURS: readonly string[] = ["states", "sequence", "parallel", "choose"];

export const isBehaviour = (name: string | undefined): name is ChartInfo["kind"] => BEHAVIOURS.includes(name ?? "");

function otherwiseOf(given: Argument): NonNullable<ChartInfo["otherwise"]> {
  const isHeld = ({ type }: Argument): boolean => type.getProperty("~hold") !== undefined;
  const held = new Map(Array.from(seen(fieldsOf(given)), ([sd, value]) => [sd, isHeld(value)]));
  return { syntax: given.syntax, held };
}

/** `undefined` if the source does not show every state, node and exit. */
export function chartOf(kind: ChartInfo["kind"], call: CallExpression): ChartInfo | undefined {
  try {
    const options = seen(fieldsOf(argumentAt(seen(call.getArguments()[0]))));
    const reader = new Reader(options);
    const otherwise = options.get("otherwise");
    return { kind, ...reader[kind](), tests: reader.tests, ...(otherwise && { otherwise: otherwiseOf(otherwise) }) };
  } catch (error) {
    if (error === UNSEEN) return undefined;
    throw error;
  }
}

/** What the full names of a state's nodes have between the behaviour's name and their own. */
export const pathWithin = ({ kind }: ChartInfo, { name }: StateInfo): string =>
  kind === "states" || kind === "sequence" ? `/${name}/` : "/";

const REPORTS = { states: 1, sequence: 2, parallel: 1, choose: 0 };

/** A behaviour's own two steps as nodes: the one that tests its exits and says where it is, and its `otherwise`. */
export function ownNodesOf(chart: ChartInfo, whole: NodeInfo): [NodeInfo, ...NodeInfo[]] {
  const { kind, tests, otherwise } = chart;
  const reports = whole.estimates.slice(0, REPORTS[kind]);
  const decider = { ...whole, reads: tests.flatMap(readsOfArgument), estimates: reports };
  if (!otherwise) return [decider];
  const estimates = whole.estimates.filter(({ sd }) => otherwise.held.has(sd));
  const reads = estimates
    .filter(({ sd }) => otherwise.held.get(sd))
    .map(({ sd, type }) => ({ sd, type, now: false, depth: 1, kind: "V", entry: 0 }));
  const declaration = otherwise.syntax;
  return [decider, { name: `${whole.name}/otherwise`, reads, estimates, declaration, value: undefined }];
}
