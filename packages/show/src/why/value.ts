// Where a dimension's value on a tick came from.
import { ABSENT, decodeValue, isObject } from "@sd-logic/core/internal";
import type { LoggedDimension } from "@sd-logic/log/internal";
import type { Group } from "@sd-logic/log/members";
import { type Cause, type Causes, gathered, joined, quoted, shown, type ValueRead, valueText } from "./cause.js";
import { memberCauses } from "./members.js";
import { type Reader, readsCauses } from "./reads.js";
import { chartCauses, withinCauses } from "./state.js";
import { type Site, type Trace, UNKNOWN } from "./trace.js";

type Source = Pick<Cause, "how" | "causes">;

/** How many ticks back a task's last result is looked for. */
const TASK_SEARCH = 3000;

const readerOf = (trace: Trace, { within, every }: Site, tick: number): Reader => ({
  charts: trace.chartsOf(within),
  every,
  tick,
});

function paramSource({ param }: LoggedDimension, value: unknown): Source {
  const usual = decodeValue(param?.default);
  return {
    how: Object.is(usual, value) ? "a parameter, at its default" : `a parameter, whose default is ${shown(usual)}`,
  };
}

/** Why none of a dimension's nodes ran: the innermost behaviours around them that did. */
async function idleCauses(trace: Trace, sd: string, tick: number): Promise<Causes> {
  const running = new Map<string, string[]>();
  for (const { within } of trace.writersOf(sd)) {
    const charts = trace.chartsOf(within);
    for (const [depth, chart] of charts.entries())
      if (await trace.cursor(chart, tick)) running.set(chart, charts.slice(0, depth));
  }
  const outer = new Set([...running.values()].flat());
  const inner = [...running.keys()].filter((chart) => !outer.has(chart));
  return gathered(inner, (chart) => chartCauses(trace, chart, tick));
}

/** The status of a task on the tick that began the work which `landed`. A log does not tell when work is restarted. */
async function startCauses(trace: Trace, { node, within }: Site, landed: number): Promise<Causes> {
  const [result = "", , status = ""] = node.estimates;
  const charts = trace.chartsOf(within);
  let start: number | undefined;
  for (let left = TASK_SEARCH; left > 0; left--) {
    const before = await trace.back(charts, start ?? landed, 1);
    if (before === undefined || shown(await trace.value(status, before)) !== shown("running")) break;
    start = before;
    if (isObject(await trace.value(result, start))) break;
  }
  return start === undefined ? [] : [{ sd: status, tick: start, note: "its work began here or was restarted later" }];
}

/** A task's result is an input, which its output then keeps. */
async function taskSource(trace: Trace, site: Site, sd: string, tick: number): Promise<Source> {
  const { node, within } = site;
  const [result = ""] = node.estimates;
  const owner = trace.ownerOf(trace.chartsOf(within), sd);
  let at: number | undefined = tick;
  for (let left = TASK_SEARCH; at !== undefined; left--, at = await trace.back(owner, at, 1)) {
    const outcome = await trace.value(result, at);
    if (left === 0 || outcome === UNKNOWN)
      return { how: `from the task ${node.name}, with no new result after tick ${at}` };
    if (isObject(outcome) && "value" in outcome)
      return {
        how: `the result of the task ${node.name}, which landed on tick ${at}`,
        causes: startCauses.bind(undefined, trace, site, at),
      };
  }
  return { how: `the initial value of the task ${node.name}, which has no result yet` };
}

async function siteSource(trace: Trace, site: Site, sd: string, tick: number): Promise<Source> {
  const { node, within, reads } = site;
  const { name, role, origin, chart, estimates } = node;
  const reader = readerOf(trace, site, tick);
  const inner = within.at(-1);
  if (chart) {
    const [state] = await chartCauses(trace, name, tick);
    return { how: joined(`from ${name}`, state?.how), causes: state?.causes };
  }
  if (node.members) {
    const [list] = node.members.nodes;
    const causes = async (): Promise<Causes> => [
      ...(await readsCauses(trace, { ...reader, every: list?.every ?? 1 }, list?.reads ?? [])),
      ...(await memberCauses(trace, node as Group, tick)),
      ...(await withinCauses(trace, within, tick)),
    ];
    return { how: `collected by ${name}`, causes };
  }
  const list = inner && trace.nodes.get(inner.chart)?.chart?.list;
  if (list?.item === sd) return { how: `an item of ${list.label}`, causes: () => withinCauses(trace, within, tick) };
  if (origin === "otherwise") {
    const held = reads.filter((read) => read.sd === sd);
    return {
      how: `from ${name}, which ${held.length > 0 ? "holds" : "gives"} it while no node does`,
      causes: async () => [...(await readsCauses(trace, reader, held)), ...(await idleCauses(trace, sd, tick))],
    };
  }
  if (origin === "task" && sd === estimates[1]) return taskSource(trace, site, sd, tick);
  const maker = origin === "task" || origin === "vary" ? `the ${origin} ` : role === "input" ? "the input " : "";
  const isNamed = inner && !["parallel", "retry", "forEach"].includes(trace.nodes.get(inner.chart)?.chart?.kind ?? "");
  const read = reads.filter((it) => origin !== "task" || it.sd === sd || !estimates.includes(it.sd));
  return {
    how: joined(`from ${maker}${name}`, isNamed && `in ${quoted(inner.state)}`),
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
    return {
      how: joined(`from ${names} (a log of version 1 does not say which)`, held),
      causes: () => gathered(sites, (it) => readsCauses(trace, readerOf(trace, it, given), it.reads)),
    };
  }
  const { how, causes } = await siteSource(trace, site, sd, given);
  if (value === ABSENT) return { how: `${site.node.name} did not give it one`, causes };
  return { how: joined(how, held, dimension?.omitted && "left out of the log"), causes };
}

export async function valueCause(trace: Trace, { sd, tick, note, subject = `value ${sd}` }: ValueRead): Promise<Cause> {
  const value = await trace.value(sd, tick);
  const text = valueText(value, trace.dimension(sd)?.unit);
  const { how, causes } = await sourceOf(trace, sd, tick, value);
  return { subject, name: sd, tick, value: text, how: joined(note, how), causes };
}
