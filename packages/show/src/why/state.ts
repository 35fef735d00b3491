// Why a behaviour is in its state, and a choose in its case.
import { awaitedBy, type ChartExit, type Cursor, exitsTaken } from "@sd-logic/core/internal";
import { type BehaviourNode, endingWithin, exitsFrom, hasEnded, isBehaviour, isSuccess } from "../chart.js";
import { type Cause, type Causes, gathered, joined, quoted, READS_ALL } from "./cause.js";
import { type ExitTest, exitReads, exitTestOf, exitTestWithin, inFull, untakenCauses } from "./exits.js";
import { readsCauses } from "./reads.js";
import { entryText, placeText } from "./state-text.js";
import type { Trace, Within } from "./trace.js";

/** The behaviours within a state that was left, as they stood when they were asked whether they had ended. */
function lastStateCauses(trace: Trace, outer: ExitTest, succeeded: boolean, except?: string): Promise<Causes> {
  const { before } = outer.tested;
  // The log does not tell which member won.
  const isRace = outer.node.chart.exits.some(({ label }) => label === "any done");
  return gathered(endingWithin(trace.nodes.values(), outer.node, outer.at), async (node) => {
    const { name, chart } = node;
    const cursor = before !== undefined && (await trace.cursor(name, before));
    if (!cursor || name === except) return [];
    if (hasEnded(chart, cursor)) return [stateCause(trace, node, before, cursor)];
    const test = exitTestWithin(outer, node, cursor.at);
    const all = exitsFrom(chart, cursor.at);
    const last = succeeded ? all.filter((exit) => isSuccess(chart, exit)) : [];
    const exits = last.length > 0 && !isRace ? all.slice(0, all.indexOf(last.at(-1) as ChartExit) + 1) : all;
    const untaken = exits.filter((exit) => !last.includes(exit));
    const wayOut = last.map(({ label }) => quoted(label)).join(" or ");
    const how = (): string =>
      last.length > 0 ? "which does not lead to success" : "with an outcome that is not logged";
    const causes = async (): Promise<Causes> => [
      ...(await gathered(last, (exit) => exitReads(trace, test, exit))),
      ...(exits.some(awaitedBy) ? await lastStateCauses(trace, test, last.some(awaitedBy)) : []),
      ...untakenCauses(trace, test, untaken, how, []),
      stateCause(trace, node, before, cursor, { past: true, listed: exits }),
    ];
    return [
      {
        subject: JSON.stringify(["end", name, cursor.at]),
        name,
        tick: outer.tick,
        value: placeText(node, cursor, true),
        how: last.length > 0 ? `which it finishes by ${wayOut}` : "when the state around it was left",
        causes,
      },
    ];
  });
}

/** The line for the behaviour within whose failure an exit took. */
function failureCauses(trace: Trace, outer: ExitTest, cause: NonNullable<Cursor["cause"]>): Causes {
  const node = trace.nodes.get(cause.chart);
  if (!isBehaviour(node)) return [];
  // Only a failure that had to wait for its exit was written to the log.
  if (cause.entered < outer.tick) return [stateCause(trace, node, cause.entered, cause)];
  const causes = (): Promise<Causes> => entryCauses(trace, exitTestWithin(outer, node, cause.from), cause);
  return [{ ...stateCause(trace, node, outer.tick, cause), causes }];
}

/** The line for the state that was left on the way to `cursor`. `listed` are the exits that have lines already. */
async function previousCauses(
  trace: Trace,
  { node, tested: { before } }: ExitTest,
  cursor: Cursor,
  listed: readonly ChartExit[],
): Promise<Causes> {
  const previous = cursor.from !== undefined && before !== undefined && (await trace.cursor(node.name, before));
  return previous ? [stateCause(trace, node, before, previous, { past: true, listed })] : [];
}

/** What led to a cursor: the exit that was taken, those that were tested before it, and the state that it left. */
async function entryCauses(trace: Trace, test: ExitTest, cursor: Cursor): Promise<Causes> {
  const { node } = test;
  const taken = exitsTaken(node.chart, cursor);
  const all = exitsFrom(node.chart, cursor.from);
  const listed = all.slice(0, all.indexOf(taken.at(-1) as ChartExit) + 1);
  const untaken = listed.filter((exit) => !taken.includes(exit));
  const succeeded = taken.some((exit) => awaitedBy(exit) === "done");
  const ends = [
    ...(cursor.cause ? failureCauses(trace, test, cursor.cause) : []),
    ...(listed.some(awaitedBy) ? await lastStateCauses(trace, test, succeeded, cursor.cause?.chart) : []),
  ];
  const awaited = taken.some(awaitedBy);
  return [
    ...(await gathered(taken, (exit) => exitReads(trace, test, exit))),
    ...(awaited ? ends : []),
    ...untakenCauses(trace, test, untaken, () => "which did not hold", awaited ? [] : ends),
    ...(await previousCauses(trace, test, cursor, listed)),
  ];
}

/** What the tree has already, around the line for a state. */
interface Context {
  /** Set if the behaviour went on to leave that state. */
  readonly past?: boolean;
  /** The exits that are listed for a later tick. */
  readonly listed?: readonly ChartExit[];
  /** The states around it, if they are to be listed beneath it. */
  readonly around?: Within;
  /** The name of the behaviour within it whose line is above. */
  readonly inner?: string | undefined;
}

/** What has kept a behaviour in its state: the exits that it tested when it last ran. */
async function stayCauses(
  trace: Trace,
  node: BehaviourNode,
  tick: number,
  { at, entered, exit }: Cursor,
  { listed = [], inner }: Context,
): Promise<Causes> {
  const lastRun = (await trace.originOf(node.chart.cursor, tick)).tick;
  // On the tick that enters it, a state's own exits wait. The machine's were tested on the way in, if an exit led there.
  const isTested = (it: ChartExit): boolean => lastRun > entered || (exit === undefined && it.from === undefined);
  const all = exitsFrom(node.chart, at).filter(isTested);
  const holding = all.findIndex(({ from, to }) => from === undefined && to === at);
  function how(it: ChartExit): string {
    if (holding < 0 || all.indexOf(it) < holding) return "which did not hold";
    if (it.from === undefined && it.to === at) return "which keeps it there while it holds";
    // An exit that keeps a machine where it is leaves no mark in the log.
    return "unless one above held, and did not take it";
  }
  const running = endingWithin(trace.nodes.values(), node, at).filter(({ name }) => name !== inner);
  const ends = listed.some(awaitedBy)
    ? []
    : await gathered(running, ({ name }) => chartCauses(trace, name, lastRun, { around: [] }));
  const exits = all.filter((it) => !listed.includes(it));
  return untakenCauses(trace, await exitTestOf(trace, node, at, lastRun), exits, how, ends);
}

/** The lines for what a `forEach` read on entry. */
function listCauses(trace: Trace, node: BehaviourNode, { readAt }: Cursor): Promise<Causes> | Causes {
  const { chart, every, within = [] } = node;
  if (!chart.list || readAt === undefined) return [];
  return readsCauses(trace, { charts: trace.chartsOf(within), every, tick: readAt }, inFull(node, chart.list.reads));
}

/** The line for a state that was paused, or that resumes, on the last tick before it was left. */
async function savedCauses(trace: Trace, node: BehaviourNode, { left }: Cursor): Promise<Causes> {
  const last = left === undefined ? left : await trace.back(trace.chartsOf(node.within ?? []), left, 1);
  const cursor = last !== undefined && (await trace.cursor(node.name, last));
  return cursor ? [stateCause(trace, node, last, cursor, { past: true })] : [];
}

function stateCause(trace: Trace, node: BehaviourNode, tick: number, cursor: Cursor, context: Context = {}): Cause {
  const { name, chart } = node;
  const { at, from, entered } = cursor;
  async function ownCauses(): Promise<Causes> {
    // A choose picks anew on each tick.
    if (chart.kind === "choose") {
      const reads = await exitReads(trace, await exitTestOf(trace, node, at, tick), chart.exits[0] as ChartExit);
      return [...reads, ...(await previousCauses(trace, await exitTestOf(trace, node, from, entered), cursor, []))];
    }
    return [
      ...(await listCauses(trace, node, cursor)),
      ...(await entryCauses(trace, await exitTestOf(trace, node, from, entered), cursor)),
      ...(await savedCauses(trace, node, cursor)),
      ...(hasEnded(chart, cursor) ? [] : await stayCauses(trace, node, tick, cursor, context)),
    ];
  }
  return {
    subject: JSON.stringify(["state", name, at]),
    name,
    tick,
    value: placeText(node, cursor, context.past),
    how: joined(entryText(node, cursor), node.readsAll && READS_ALL),
    causes: async () => [...(await ownCauses()), ...(await withinCauses(trace, context.around ?? [], tick, name))],
  };
}

/** The line for a behaviour, if it ran on the tick. */
export async function chartCauses(trace: Trace, name: string, tick: number, context?: Context): Promise<Cause[]> {
  const node = trace.nodes.get(name);
  const cursor = await trace.cursor(name, tick);
  if (!cursor || !isBehaviour(node)) return [];
  return [stateCause(trace, node, tick, cursor, { around: node.within ?? [], ...context })];
}

/** The line for the innermost state, step or case of `within`. Those around it are beneath that. */
export async function withinCauses(trace: Trace, within: Within, tick: number, inner?: string): Promise<Cause[]> {
  const last = within.at(-1);
  const node = last && trace.nodes.get(last.chart);
  if (!last || !node) return [];
  const around = within.slice(0, -1);
  if (node.chart) return chartCauses(trace, node.name, tick, { around, inner });
  const { name, every, reads } = node;
  const causes = async (): Promise<Causes> => [
    ...(await readsCauses(trace, { charts: trace.chartsOf(around), every, tick }, reads)),
    ...(await withinCauses(trace, around, tick)),
  ];
  const value = `is in ${quoted(last.state)}`;
  return [{ subject: `case ${name}`, name, tick, value, how: "the case that it chose", causes }];
}
