// The input that stands for the rest of a model.
import { declarationOf, demand, demandWhole, isObject, readsOf, traitsOf } from "@sd-logic/core/internal";
import { type AnyNode, type AnySd, type Clock, clock, input, SdError, sd, typed, V } from "sd-logic";
import type { NotFed } from "./feed-types.js";

export type Values = Readonly<Record<string, unknown>>;

const isHeld = (value: unknown): value is { "~hold": unknown } => isObject(value) && "~hold" in value;

/** The dimensions that other nodes would have to estimate, or an `otherwise` around `node` to share. */
function neededBy({ requires, estimates }: AnyNode): AnySd[] {
  const needed = new Map(readsOf(requires).map(({ sd }) => [sd.name, sd]));
  for (const { name } of estimates) needed.delete(name);
  return [...needed.values()].filter((sd) => !declarationOf(sd).param);
}

/** The dimensions that `values` names, once it is known that they are those that `node` needs. `readsAll` is for `fullRsh`. */
export function fedDimensions(node: AnyNode, values: Values, readsAll: () => boolean): AnySd[] {
  demand(isObject(values) && !Array.isArray(values), "the values given to feed", "an object", values);
  const needed = neededBy(node);
  const { locals } = traitsOf(node);
  const known = new Map([...needed, ...locals].map((one) => [one.name, one]));
  const fed = Object.keys(values).map((name) => {
    const found = known.get(name) ?? (readsAll() ? sd(name, typed()) : undefined);
    if (found) return found;
    const wanted = needed.length > 0 ? `only ${needed.map(({ name }) => `"${name}"`).join(", ")}` : "none";
    throw new SdError(`Invalid_argument: feed is given values of "${name}", but ${node.name} needs ${wanted}.`, {
      node: node.name,
      sd: name,
    });
  });
  const lacking = needed.find(({ name }) => !Object.hasOwn(values, name))?.name;
  if (lacking === undefined) return fed;
  const advice = locals.some(({ name }) => name === lacking)
    ? ` It estimates that on some ticks only, so give what an otherwise around it would: a value, or Hold(first).`
    : "";
  const sentence: NotFed<string, string> =
    `Never_written_req: ${node.name} requires "${lacking}", but feed is given no values of it.`;
  throw new SdError(`${sentence}${advice}`, {
    node: node.name,
    sd: lacking,
  });
}

/** The number of ticks to run. All lists must have it as their length. */
export function tickCount(values: Values, ticks: number | undefined): number {
  let count = ticks === undefined ? undefined : demandWhole(ticks, "ticks");
  for (const [name, list] of Object.entries(values)) {
    if (!Array.isArray(list)) continue;
    count ??= list.length;
    demand(list.length === count, `the number of values of "${name}"`, `${count}, one for each tick`, list.length);
  }
  demand(count !== undefined, "the option ticks", "a number, since feed is given no list of values to count", ticks);
  return count;
}

export function feederOf(node: AnyNode, fed: readonly AnySd[], values: Values): AnyNode {
  const { locals } = traitsOf(node);
  // Nothing else estimates a dimension from outside, so its first value is the one that is held.
  const held = fed.flatMap((one, i) => {
    const given = values[one.name];
    return isHeld(given) && locals.includes(one) ? one.past(1, V(given["~hold"])).as(`${i}`) : [];
  });
  function fedValue({ name }: AnySd, i: number, args: Values): unknown {
    const given = values[name];
    if (isHeld(given)) return i in args ? args[i] : given["~hold"];
    return Array.isArray(given) ? given[(args.clock as Clock).tick] : given;
  }
  return (input as (spec: object) => AnyNode)({
    name: `the feed of ${node.name}`,
    requires: [clock, ...held],
    estimates: fed,
    read: (args: Values) => Object.fromEntries(fed.map((one, i) => [one.name, fedValue(one, i, args)])),
  });
}
