import {
  declarationOf,
  demand,
  demandOptions,
  demandWhole,
  engineOf,
  isNode,
  isObject,
  readsOf,
} from "@sd-logic/core/internal";
import { type AnyNode, type AnySd, clock, dynamicModel, input, type ModelOptions, SdError } from "sd-logic";
import type { Given, Results, Tuning } from "./columns.js";

/** How {@link feed} runs the node `N`. `periodMs`, `safety` and `onWarning` are as for a model. */
export interface FeedOptions<N extends AnyNode = AnyNode>
  extends Pick<ModelOptions, "periodMs" | "safety" | "onWarning"> {
  /** How many ticks to run. Only a node that is given no values needs it. */
  readonly ticks?: number | undefined;
  /** Seeds `random`. 0 by default. */
  readonly seed?: number | undefined;
  /** Values for parameters, by name. The rest keep their defaults. */
  readonly params?: Tuning<N> | undefined;
}

type Lists = Readonly<Record<string, readonly unknown[]>>;

/** The dimensions that other nodes would have to estimate. */
function neededBy({ requires, estimates }: AnyNode): AnySd[] {
  const needed = new Map(readsOf(requires).map(({ sd }) => [sd.name, sd]));
  for (const { name } of estimates) needed.delete(name);
  return [...needed.values()].filter((sd) => !declarationOf(sd).param);
}

/** Checks the values against what `node` needs, and returns the number of ticks. */
function lengthOf(node: string, needed: readonly AnySd[], values: Lists, ticks: number | undefined): number {
  demand(isObject(values) && !Array.isArray(values), "the values given to feed", "an object", values);
  const names = needed.map(({ name }) => name);
  const wanted = names.length > 0 ? `only ${names.map((name) => `"${name}"`).join(", ")}` : "none";
  for (const sd of Object.keys(values)) {
    if (names.includes(sd)) continue;
    throw new SdError(`Invalid_argument: feed is given values of "${sd}", but ${node} needs ${wanted}.`, { node, sd });
  }
  let length = ticks === undefined ? undefined : demandWhole(ticks, "ticks");
  for (const sd of names) {
    const list = Object.hasOwn(values, sd) ? values[sd] : undefined;
    if (list === undefined)
      throw new SdError(`Never_written_req: ${node} requires "${sd}", but feed is given no values of it.`, {
        node,
        sd,
      });
    demand(Array.isArray(list), `the values of "${sd}"`, "an array, with one for each tick", list);
    length ??= list.length;
    demand(list.length === length, `the number of values of "${sd}"`, `${length}, one for each tick`, list.length);
  }
  demand(length !== undefined, "the option ticks", `a number, since ${node} needs no values to count`, ticks);
  return length;
}

/**
 * Runs a node, subsystem or behaviour alone, in a real machine, for as many ticks as each list has values. It gives
 * the values of each estimate: `feed(double, { x: [1, 2] })` is `{ y: [2, 4] }`. It calls no start or stop hook.
 */
export function feed<N extends AnyNode>(
  node: N,
  values: NoInfer<Given<N>>,
  options?: NoInfer<FeedOptions<N>>,
): Results<N>;
export function feed(node: AnyNode, values: Lists, options: FeedOptions = {}): Results<AnyNode> {
  demand(isNode(node), "the first argument of feed", "a node", node);
  demandOptions(options, "the options of feed", "ticks, periodMs, seed, params, safety, onWarning");
  const { ticks, seed, params, ...settings } = options;
  const needed = neededBy(node);
  const length = lengthOf(node.name, needed, values, ticks);
  const read = ({ clock }: { clock: { tick: number } }): object =>
    Object.fromEntries(needed.map(({ name }) => [name, values[name]?.[clock.tick]]));
  const feeder = (input as (spec: object) => AnyNode)({
    name: `the feed of ${node.name}`,
    requires: [clock],
    estimates: needed,
    read,
  });
  const machine = dynamicModel([feeder, node], settings).start({ seed, params });
  const columns = node.estimates.map((sd) => ({ sd, list: [] as unknown[] }));
  try {
    while (machine.ticks < length) {
      machine.tick();
      for (const { sd, list } of columns) list.push(machine.get(sd));
    }
  } finally {
    const engine = engineOf(machine);
    for (const { worker } of engine.plan.steps) worker?.stop(engine);
  }
  return Object.fromEntries(columns.map(({ sd, list }) => [sd.name, list]));
}
