// Why a behaviour is in its state, and a choose in its case.
import type { Chart, Cursor } from "@sd-logic/core/internal";
import type { LoggedNode } from "@sd-logic/log/internal";
import { type Cause, quoted } from "./cause.js";
import { readsCauses } from "./reads.js";
import type { Trace, Within } from "./trace.js";

type Exit = Chart["exits"][number];

const waits = ({ label }: Exit): boolean => label === "done" || label === "any done";

/** What an exit tested on a tick. For one that waited for its state to finish, that is how the behaviours in there did. */
async function exitCauses(trace: Trace, node: LoggedNode, exit: Exit, tick: number): Promise<Cause[]> {
  const { within = [], every } = node;
  if (waits(exit)) return finishCauses(trace, node, exit, tick);
  const reads = exit.reads.flatMap(({ sd, ago }) => node.reads.find((it) => it.sd === sd && it.ago === ago) ?? []);
  return readsCauses(trace, { node, within, every, tick }, reads);
}

/** A behaviour that finishes as its state is left writes nothing on that tick. So the log has only where it stood before. */
async function finishCauses(trace: Trace, outer: LoggedNode, { from }: Exit, tick: number): Promise<Cause[]> {
  const before = await trace.back(trace.chartsOf(outer.within ?? []), tick, 1);
  const causes: Cause[] = [];
  for (const node of trace.nodes.values()) {
    const { name, chart, within } = node;
    const around = within?.at(-1);
    const cursor = before !== undefined && (await trace.cursor(name, before));
    if (!chart || !cursor || around?.chart !== outer.name || around.state !== from) continue;
    const isEnd = (at: string | undefined): boolean => !at || chart.states.some((it) => it.name === at && it.final);
    if (isEnd(cursor.at)) causes.push(await stateCause(trace, node, before, cursor, false));
    const exits = chart.exits.filter((exit) => (exit.from ?? cursor.at) === cursor.at && isEnd(exit.to));
    if (cursor.at === undefined || isEnd(cursor.at) || exits.length === 0) continue;
    causes.push({
      subject: `end ${name}`,
      name,
      tick,
      value: `was in ${quoted(cursor.at)}`,
      how: `which it finishes by ${exits.map(({ label }) => quoted(label)).join(" or ")}`,
      causes: async () => (await Promise.all(exits.map((exit) => exitCauses(trace, node, exit, tick)))).flat(),
    });
  }
  return causes;
}

async function stateCause(
  trace: Trace,
  node: LoggedNode,
  tick: number,
  cursor: Cursor,
  outward = true,
): Promise<Cause> {
  const { name, chart, within = [] } = node;
  const { at, from, exit: label, entered, left } = cursor;
  const exit = chart?.exits.find((it) => it.label === label && it.to === at && (it.from ?? from) === from);
  const since = `${left === undefined ? "since" : "resumed on"} tick ${entered}`;
  const source = from === undefined ? "" : ` from ${quoted(from)}`;
  const around = outward ? within : [];
  return {
    subject: `state ${name}`,
    name,
    tick,
    value: at === undefined ? "has finished" : chart?.kind === "parallel" ? "is running" : `is in ${quoted(at)}`,
    how: label === undefined ? `${since}, when it began` : `${since}, by the exit ${quoted(label)}${source}`,
    causes: async () => [
      // A choose picks anew on each tick.
      ...(exit ? await exitCauses(trace, node, exit, chart?.kind === "choose" ? tick : entered) : []),
      ...(await withinCauses(trace, around, tick)),
    ],
  };
}

/** The line for a behaviour, if it ran on the tick. */
export async function chartCauses(trace: Trace, chart: string, tick: number): Promise<Cause[]> {
  const cursor = await trace.cursor(chart, tick);
  return cursor ? [await stateCause(trace, trace.nodes.get(chart) as LoggedNode, tick, cursor)] : [];
}

/** The line for the innermost state, step or case of `within`. Those around it are beneath that. */
export async function withinCauses(trace: Trace, within: Within, tick: number): Promise<Cause[]> {
  const inner = within.at(-1);
  const node = inner && trace.nodes.get(inner.chart);
  if (!inner || !node) return [];
  if (node.chart) return chartCauses(trace, node.name, tick);
  const { name, every, reads } = node;
  const around = within.slice(0, -1);
  const causes = async (): Promise<Cause[]> => [
    ...(await readsCauses(trace, { node, within: around, every, tick }, reads)),
    ...(await withinCauses(trace, around, tick)),
  ];
  return [
    {
      subject: `state ${name}`,
      name,
      tick,
      value: `is in ${quoted(inner.state)}`,
      how: "the case that it chose",
      causes,
    },
  ];
}
