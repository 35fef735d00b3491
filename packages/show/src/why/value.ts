// Where a dimension's value on a tick came from.
import { ABSENT, decodeValue, isObject } from "@sd-logic/core/internal";
import type { LoggedDimension } from "@sd-logic/log/internal";
import type { Group } from "@sd-logic/log/members";
import { type Cause, joined, shown, valueText } from "./cause.js";
import { memberCauses } from "./members.js";
import { readsCauses } from "./reads.js";
import { chartCauses, withinCauses } from "./state.js";
import { type Site, type Trace, UNKNOWN } from "./trace.js";

type Source = Pick<Cause, "how" | "causes">;

/** How many ticks back a task's last result is looked for. */
const TASK_SEARCH = 3000;

function paramSource({ param }: LoggedDimension, value: unknown): Source {
  const usual = decodeValue(param?.default);
  return {
    how: Object.is(usual, value) ? "a parameter, at its default" : `a parameter, whose default is ${shown(usual)}`,
  };
}

/** Why none of a dimension's nodes ran: the innermost behaviours around them that did. */
async function idleCauses(trace: Trace, sd: string, tick: number): Promise<Cause[]> {
  const running = new Map<string, string[]>();
  for (const { within } of trace.writersOf(sd)) {
    const charts = trace.chartsOf(within);
    for (const [depth, chart] of charts.entries())
      if (await trace.cursor(chart, tick)) running.set(chart, charts.slice(0, depth));
  }
  const outer = new Set([...running.values()].flat());
  const inner = [...running.keys()].filter((chart) => !outer.has(chart));
  return (await Promise.all(inner.map((chart) => chartCauses(trace, chart, tick)))).flat();
}

/** A task's result is an input, which its output then keeps. */
async function taskSource(trace: Trace, { node, within }: Site, sd: string, tick: number): Promise<Source> {
  const [result = ""] = node.estimates;
  const charts = trace.chartsOf(within);
  const owner = charts.slice(0, charts.findLastIndex((chart) => trace.nodes.get(chart)?.locals?.includes(sd)) + 1);
  let at: number | undefined = tick;
  for (let left = TASK_SEARCH; at !== undefined; left--, at = await trace.back(owner, at, 1)) {
    const outcome = await trace.value(result, at);
    if (left === 0 || outcome === UNKNOWN)
      return { how: `from the task ${node.name}, with no new result after tick ${at}` };
    if (isObject(outcome) && "value" in outcome)
      return { how: `the result of the task ${node.name}, which landed on tick ${at}` };
  }
  return { how: `the initial value of the task ${node.name}, which has no result yet` };
}

async function siteSource(trace: Trace, site: Site, sd: string, tick: number): Promise<Source> {
  const { node, within, reads } = site;
  const { name, role, origin, chart, estimates } = node;
  const reader = { ...site, tick };
  if (chart) {
    const [state] = await chartCauses(trace, name, tick);
    return { how: joined(`from ${name}`, state?.how), causes: state?.causes };
  }
  if (node.members) {
    const [list] = node.members.nodes;
    const causes = async (): Promise<Cause[]> => [
      ...(await readsCauses(trace, { ...reader, every: list?.every ?? 1 }, list?.reads ?? [])),
      ...(await memberCauses(trace, node as Group, tick, (own) => valueCause(trace, own, tick))),
      ...(await withinCauses(trace, within, tick)),
    ];
    return { how: `collected by ${name}`, causes };
  }
  if (origin === "otherwise") {
    const held = reads.filter((read) => read.sd === sd);
    return {
      how: `from ${name}, which ${held.length > 0 ? "holds" : "gives"} it while no node does`,
      causes: async () => [...(await readsCauses(trace, reader, held)), ...(await idleCauses(trace, sd, tick))],
    };
  }
  if (origin === "task" && sd === estimates[1]) return taskSource(trace, site, sd, tick);
  const isInput = role === "input" && !origin;
  const read = isInput ? [] : reads.filter((it) => origin !== "task" || it.sd === sd || !estimates.includes(it.sd));
  const inner = within.at(-1);
  return {
    how: joined(
      `from ${isInput ? "the input " : origin === "task" ? "the task " : ""}${name}`,
      inner && `in ${JSON.stringify(inner.state)}`,
    ),
    causes:
      read.length + within.length === 0
        ? undefined
        : async () => [...(await readsCauses(trace, reader, read)), ...(await withinCauses(trace, within, tick))],
  };
}

async function sourceOf(trace: Trace, sd: string, tick: number, value: unknown): Promise<Source> {
  const dimension = trace.dimension(sd);
  if (dimension?.param && value !== UNKNOWN && value !== ABSENT) return paramSource(dimension, value);
  const { sites, tick: given } = await trace.giving(sd, tick);
  const [site, other] = sites;
  const held = given < tick && `held since tick ${given}`;
  if (given < trace.header.firstTick) return { how: "from before the log began" };
  if (!site && value === ABSENT) return { how: "no node gave it one", causes: () => idleCauses(trace, sd, tick) };
  if (!site) return { how: held ? "held from a tick that is not at hand" : "that tick is not at hand" };
  if (other) {
    const names = sites.map(({ node }) => node.name).join(" or ");
    const all = sites.map((it) => () => readsCauses(trace, { ...it, tick: given }, it.reads));
    return {
      how: joined(`from ${names} (a log of version 1 does not say which)`, held),
      causes: async () => (await Promise.all(all.map((read) => read()))).flat(),
    };
  }
  const { how, causes } = await siteSource(trace, site, sd, given);
  if (value === ABSENT) return { how: `${site.node.name} did not give it one`, causes };
  return { how: joined(how, held, dimension?.omitted && "left out of the log"), causes };
}

export async function valueCause(trace: Trace, sd: string, tick: number): Promise<Cause> {
  const value = await trace.value(sd, tick);
  const text = valueText(value, trace.dimension(sd)?.unit);
  return { subject: `value ${sd}`, name: sd, tick, value: text, ...(await sourceOf(trace, sd, tick, value)) };
}
