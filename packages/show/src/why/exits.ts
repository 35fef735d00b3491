// What a behaviour's exits read when they were tested.
import { awaitedBy, type ChartExit, type ChartRead } from "@sd-logic/core/internal";
import type { LoggedRead } from "@sd-logic/log/internal";
import type { BehaviourNode } from "../chart.js";
import { type Cause, type Causes, quoted } from "./cause.js";
import { type Reader, readsCauses } from "./reads.js";
import type { Trace } from "./trace.js";

/** A behaviour as it tests the exits of the state `at`. */
export interface ExitTest extends Required<Reader> {
  readonly node: BehaviourNode;
  readonly at: string | undefined;
}

export async function exitTestOf(
  trace: Trace,
  node: BehaviourNode,
  at: string | undefined,
  tick: number,
): Promise<ExitTest> {
  const { name, every, within = [] } = node;
  const around = trace.chartsOf(within);
  const tested = { depth: around.length, before: await trace.back(around, tick, 1) };
  return { node, at, every, tick, charts: [...around, name], tested };
}

/** A behaviour within a state that is left writes nothing on that tick, though it may have tested its exits. */
export const exitTestWithin = (outer: ExitTest, node: BehaviourNode, at: string | undefined): ExitTest => ({
  ...outer,
  node,
  at,
  every: node.every,
  charts: [...outer.charts, node.name],
});

/** A chart has only the name and the age of each read. Its node has the fallback too. */
export const inFull = ({ reads }: BehaviourNode, some: readonly ChartRead[]): LoggedRead[] =>
  some.flatMap(({ sd, ago }) =>
    reads.flatMap((read) => (read.sd === sd && read.ago === ago ? { ...read, lang: undefined } : [])),
  );

export const exitReads = (trace: Trace, test: ExitTest, { reads }: ChartExit): Promise<Causes> =>
  readsCauses(trace, test, inFull(test.node, reads));

/** The lines for exits that were tested and not taken. `ends` explains those that wait for the state's `run`. */
export function untakenCauses(
  trace: Trace,
  test: ExitTest,
  exits: readonly ChartExit[],
  how: (exit: ChartExit) => string,
  ends: Causes,
): Cause[] {
  const { node, at, tick } = test;
  const waiting = exits.find(awaitedBy);
  return exits.flatMap((exit) => {
    const own = exit === waiting ? ends : [];
    if (awaitedBy(exit) && exit.reads.length + own.length === 0) return [];
    return {
      subject: JSON.stringify(["exit", node.name, at, node.chart.exits.indexOf(exit)]),
      name: node.name,
      tick,
      value: `tested ${quoted(exit.label)}`,
      how: how(exit),
      causes: async () => [...(await exitReads(trace, test, exit)), ...own],
    };
  });
}
