// The states and exits of a behaviour, read from its call. The core's `Chart` is the same at run time.
import type { CallExpression, Node } from "ts-morph";
import {
  type Argument,
  constantOf,
  fieldsOf,
  itemsOf,
  nodeOfArgument,
  optionsOfCall,
  readsOfArgument,
} from "./argument.js";
import type { NodeInfo } from "./nodes.js";
import { labelOf } from "./source-label.js";
import { checkerOf } from "./types.js";
import { dimensionOf, type EstimateInfo } from "./wiring.js";

export const BEHAVIOURS = ["states", "sequence", "firstOf", "retry", "forEach", "parallel", "choose"] as const;

/** The functions that make a node out of others. */
export const COMPOSITES: readonly string[] = [...BEHAVIOURS, "subsystem", "instance", "instances"];

export interface StateInfo {
  readonly name: string;
  readonly nodes: readonly NodeInfo[];
  readonly final?: true | "failed";
  readonly resume?: boolean;
}

export interface ExitInfo {
  /** One with no `from` leaves any state, and one with no `to` finishes. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly label: string;
  /** Set if it finishes the behaviour as a failure. */
  readonly fails?: true;
  readonly pause?: true;
}

export interface ChartInfo {
  readonly kind: (typeof BEHAVIOURS)[number];
  readonly initial: string | undefined;
  readonly states: readonly StateInfo[];
  readonly exits: readonly ExitInfo[];
  /** All that it reads itself: the conditions and durations of its exits, and its `by`, `attempts` or `of`. */
  readonly tests: readonly Argument[];
  /** The entries of its `otherwise`, and whether each is a `Hold`. */
  readonly otherwise?: { readonly syntax: Node; readonly held: ReadonlyMap<string, boolean> };
}

type Fields = ReadonlyMap<string, Argument>;
type Body = Pick<ChartInfo, "initial" | "states" | "exits">;

/** One way in which a step can end. */
interface End {
  readonly label: string;
  readonly fails: boolean;
}

/** Ends the reading of a chart that the source does not show in full. */
const UNSEEN = Symbol("unseen");

function seen<T>(value: T | undefined): T {
  if (value === undefined) throw UNSEEN;
  return value;
}

const textIn = (fields: Fields, key: string): string => `${seen(constantOf(fields.get(key)))}`;
const isSet = (fields: Fields, key: string): boolean => constantOf(fields.get(key)) === true;
const objectsIn = (list: Argument | undefined): Fields[] => seen(itemsOf(list)).map((item) => seen(fieldsOf(item)));

function runOf(fields: Fields): NodeInfo[] {
  const run = fields.get("run");
  return run ? [seen(nodeOfArgument(run))] : [];
}

/** The exits of the step `from`. `next` gives the step that follows an end, if one does. */
const exitsOfStep = (from: string, ends: readonly End[], next: (end: End) => string | undefined): ExitInfo[] =>
  ends.map((end) => {
    const to = next(end);
    return { from, to, label: end.label, ...(end.fails && to === undefined && { fails: true }) };
  });

/** The node that estimates the `item` of a `forEach`. */
function itemNode({ type, syntax }: Argument): NodeInfo {
  const estimates: EstimateInfo[] = [seen(dimensionOf(checkerOf(syntax), type))];
  return { name: "current item", reads: [], estimates, declaration: syntax, value: undefined };
}

/** Has a method for each kind of behaviour, and notes what the behaviour reads as it goes. */
class ChartReader {
  readonly tests: Argument[] = [];

  constructor(private readonly options: Fields) {}

  states(): Body {
    const exitsOf = (owner: Fields, from?: string): ExitInfo[] =>
      objectsIn(owner.get("exits")).map((exit) => {
        const words = [
          ...["done", "failed"].filter((key) => exit.has(key)),
          ...this.label(exit, "when", "when"),
          ...this.label(exit, "afterMs", "after"),
        ];
        return { from, to: textIn(exit, "to"), label: words.join(" "), ...(isSet(exit, "pause") && { pause: true }) };
      });
    const all = Array.from(seen(fieldsOf(this.options.get("states"))), ([name, state]) => ({
      name,
      fields: seen(fieldsOf(state)),
    }));
    return {
      initial: textIn(this.options, "initial"),
      states: all.map(({ name, fields }) => {
        const final = constantOf(fields.get("final"));
        return {
          name,
          nodes: runOf(fields),
          ...((final === true || final === "failed") && { final }),
          ...(isSet(fields, "resume") && { resume: true }),
        };
      }),
      exits: [...exitsOf(this.options), ...all.flatMap(({ name, fields }) => exitsOf(fields, name))],
    };
  }

  sequence(): Body {
    const repeats = isSet(this.options, "repeat");
    return this.steps(({ fails }, next, first) => (fails ? undefined : (next ?? (repeats ? first : undefined))));
  }

  firstOf(): Body {
    return this.steps(({ fails }, next) => (fails ? next : undefined));
  }

  retry(): Body {
    const name = "attempt";
    const nodes = runOf(this.options);
    this.tests.push(seen(this.options.get("attempts")));
    const again = { from: name, to: name, label: "failed with attempts left" };
    const exits = exitsOfStep(name, this.endsOf(this.options, nodes), () => undefined);
    return { initial: name, states: [{ name, nodes }], exits: [again, ...exits] };
  }

  forEach(): Body {
    const name = "item";
    const nodes = runOf(this.options);
    this.tests.push(seen(this.options.get("of")));
    const exits = exitsOfStep(name, this.endsOf(this.options, nodes), () => undefined).flatMap((exit) =>
      exit.fails ? exit : [{ from: name, to: name, label: "done with items left" }, exit],
    );
    return {
      initial: name,
      states: [
        { name, nodes: [itemNode(seen(this.options.get("item"))), ...nodes] },
        { name: "empty", nodes: [] },
      ],
      exits: [...exits, { from: "empty", to: undefined, label: "no items" }],
    };
  }

  parallel(): Body {
    const name = "running";
    const nodes = seen(itemsOf(this.options.get("nodes"))).map((member) => seen(nodeOfArgument(member)));
    const done = constantOf(this.options.get("ends")) === "any" ? "any done" : "done";
    const ends = this.endsOf(new Map(), nodes).map((end) => (end.fails ? end : { ...end, label: done }));
    return { initial: name, states: [{ name, nodes }], exits: exitsOfStep(name, ends, () => undefined) };
  }

  choose(): Body {
    const by = seen(this.options.get("by"));
    this.tests.push(by);
    const cases = seen(fieldsOf(this.options.get("cases")));
    const states = Array.from(cases, ([name, run]) => ({ name, nodes: [seen(nodeOfArgument(run))] }));
    const exits = states.map(({ name }) => ({ from: undefined, to: name, label: `by ${labelOf(by)}` }));
    return { initial: undefined, states, exits };
  }

  /** `follow` gives the step that an end leads to, out of the next one and the first. */
  private steps(follow: (end: End, next: string | undefined, first: string | undefined) => string | undefined): Body {
    const steps = objectsIn(this.options.get("steps"));
    const states = steps.map((step) => ({ name: textIn(step, "name"), nodes: runOf(step) }));
    const initial = states[0]?.name;
    const exits = states.flatMap(({ name, nodes }, at) =>
      exitsOfStep(name, this.endsOf(steps[at] as Fields, nodes), (end) => follow(end, states[at + 1]?.name, initial)),
    );
    return { initial, states, exits };
  }

  /** The ends of a step that runs `nodes`, in the order in which they are tested. */
  private endsOf(step: Fields, nodes: readonly NodeInfo[]): End[] {
    const ending = (fails: boolean, labels: readonly string[]): End[] => labels.map((label) => ({ label, fails }));
    return [
      ...ending(true, this.label(step, "failWhen", "failWhen")),
      ...ending(true, nodes.some(({ fails }) => fails) ? ["failed"] : []),
      ...ending(false, [...this.label(step, "until", "until"), ...this.label(step, "forMs", "after")]),
      ...ending(false, nodes.some(({ finishes }) => finishes) ? ["done"] : []),
      ...ending(true, this.label(step, "timeoutMs", "timeout")),
    ];
  }

  /** Notes the condition or duration under `key`, if there is one, and describes it after `word`. */
  private label(fields: Fields, key: string, word: string): string[] {
    const test = fields.get(key);
    if (!test) return [];
    this.tests.push(test);
    return [`${word} ${labelOf(test)}${key.endsWith("Ms") ? " ms" : ""}`];
  }
}

export const isBehaviour = (name: string | undefined): name is ChartInfo["kind"] =>
  BEHAVIOURS.some((kind) => kind === name);

function otherwiseOf(given: Argument): NonNullable<ChartInfo["otherwise"]> {
  const isHeld = ({ type }: Argument): boolean => type.getProperty("~hold") !== undefined;
  const held = new Map(Array.from(seen(fieldsOf(given)), ([sd, value]) => [sd, isHeld(value)]));
  return { syntax: given.syntax, held };
}

/** `undefined` if the source does not show every state, node and exit. */
export function chartOf(kind: ChartInfo["kind"], call: CallExpression): ChartInfo | undefined {
  try {
    const options = seen(optionsOfCall(call));
    const reader = new ChartReader(options);
    const otherwise = options.get("otherwise");
    return { kind, ...reader[kind](), tests: reader.tests, ...(otherwise && { otherwise: otherwiseOf(otherwise) }) };
  } catch (error) {
    if (error === UNSEEN) return undefined;
    throw error;
  }
}

/** What the full names of a state's nodes have between the behaviour's name and their own. */
export const pathWithin = ({ kind }: ChartInfo, { name }: StateInfo): string =>
  kind === "states" || kind === "sequence" || kind === "firstOf" ? `/${name}/` : "/";

/** A behaviour's own two steps as nodes: the one that tests its exits and says where it is, and its `otherwise`. */
export function ownNodesOf({ states, tests, otherwise }: ChartInfo, whole: NodeInfo): [NodeInfo, ...NodeInfo[]] {
  const within = new Set(
    states.flatMap(({ nodes }) => nodes.flatMap(({ estimates }) => estimates.map(({ sd }) => sd))),
  );
  const statuses = whole.estimates.filter(({ sd }) => !within.has(sd));
  const decider = { ...whole, reads: tests.flatMap(readsOfArgument), estimates: statuses };
  if (!otherwise) return [decider];
  const estimates = whole.estimates.filter(({ sd }) => otherwise.held.has(sd));
  const reads = estimates
    .filter(({ sd }) => otherwise.held.get(sd))
    .map(({ sd, type }) => ({ sd, type, now: false, depth: 1, kind: "V", entry: 0 }));
  const declaration = otherwise.syntax;
  return [decider, { name: `${whole.name}/otherwise`, reads, estimates, declaration, value: undefined }];
}
