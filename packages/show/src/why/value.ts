// Where a dimension's value on a tick came from.
import { ABSENT, decodeValue, hasOneBody } from "@sd-logic/core/internal";
import type { LoggedDimension, LoggedRead } from "@sd-logic/log/internal";
import type { Group } from "@sd-logic/log/members";
import {
  type Cause,
  type Causes,
  gathered,
  joined,
  quoted,
  READS_ALL,
  type Source,
  shown,
  type ValueRead,
  valueText,
} from "./cause.js";
import { memberCauses } from "./members.js";
import { type Reader, readsCauses } from "./reads.js";
import { chartCauses, withinCauses } from "./state.js";
import { landingCauses, taskSource } from "./task.js";
import { type Site, type Trace, UNKNOWN } from "./trace.js";
import { judgedWindow } from "./window.js";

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

async function absenceSource(trace: Trace, sd: string, tick: number): Promise<Source> {
  const member = await trace.absentMember(sd, tick);
  if (!member) return { how: "no node gave it one", causes: () => idleCauses(trace, sd, tick) };
  const { name, members } = member.group;
  return { how: `${name} has no such member on this tick`, causes: async () => [{ sd: members.output, tick }] };
}

/** Those of a node's reads that go into `sd`. The steps of a task or a goal are one node in a log, and read each other. */
function readsBehind({ node: { origin, monitor, estimates }, reads }: Site, sd: string): readonly LoggedRead[] {
  if (origin === "task") {
    // A log from an earlier release marks no read.
    const isMarked = reads.some(({ carried }) => carried);
    return reads.filter((it) => it.sd === sd || !(isMarked ? it.carried : estimates.includes(it.sd)));
  }
  if (monitor?.reached === undefined) return reads;
  const isForReached = (it: LoggedRead): boolean =>
    it.sd === monitor.margin ? it.ago === 0 : it.sd === monitor.reached;
  return reads.filter((it) => isForReached(it) === (sd === monitor.reached));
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
  if (origin === "task" && sd === estimates[1]) {
    const { how, causes } = await taskSource(trace, site, sd, tick);
    return { how, causes: async () => [...((await causes?.()) ?? []), ...(await withinCauses(trace, within, tick))] };
  }
  const maker = origin === "task" || origin === "vary" ? `the ${origin} ` : role === "input" ? "the input " : "";
  const isNamed = inner && !hasOneBody(trace.nodes.get(inner.chart)?.chart?.kind);
  const read = readsBehind(site, sd);
  const window =
    node.monitor?.margin === sd ? await judgedWindow(trace, reader, read, node.monitor.horizon) : undefined;
  const causes = async (): Promise<Causes> => [
    ...(origin === "task" ? await landingCauses(trace, site, tick) : []),
    ...(window?.causes ?? (await readsCauses(trace, reader, read))),
    ...(await withinCauses(trace, within, tick)),
  ];
  const place = isNamed && `in ${quoted(inner.state)}`;
  return { how: joined(`from ${maker}${name}`, place, window?.how, node.readsAll && READS_ALL), causes };
}

async function sourceOf(trace: Trace, sd: string, tick: number, value: unknown): Promise<Source> {
  const dimension = trace.dimension(sd);
  if (dimension?.param && value !== UNKNOWN && value !== ABSENT) return paramSource(dimension, value);
  const { sites, tick: given } = await trace.originOf(sd, tick);
  const [site, other] = sites;
  const held = given < tick && `held since tick ${given}`;
  if (given < trace.header.firstTick) return { how: "from before the log began" };
  if (!site && value === ABSENT) return absenceSource(trace, sd, tick);
  if (!site) return { how: held ? "held from a tick that is not at hand" : "that tick is not at hand" };
  if (other) {
    const names = sites.map(({ node }) => node.name).join(" or ");
    return {
      how: joined(`from ${names} (a log of version 1 does not say which)`, held),
      causes: () => gathered(sites, (it) => readsCauses(trace, readerOf(trace, it, given), it.reads)),
    };
  }
  const { how, causes: own } = await siteSource(trace, site, sd, given);
  const causes = async (): Promise<Causes> => [
    ...((await own?.()) ?? []),
    ...(held ? await withinCauses(trace, await trace.holdingWithin(sd, tick), tick) : []),
  ];
  if (value === ABSENT) return { how: `${site.node.name} did not give it one`, causes };
  return { how: joined(how, held, dimension?.omitted && "left out of the log"), causes };
}

export async function valueCause(trace: Trace, { sd, tick, note, subject = `value ${sd}` }: ValueRead): Promise<Cause> {
  const value = await trace.value(sd, tick);
  const text = valueText(value, trace.dimension(sd)?.unit);
  const { how, causes } = await sourceOf(trace, sd, tick, value);
  return { subject, name: sd, tick, value: text, how: joined(note, how), causes };
}
