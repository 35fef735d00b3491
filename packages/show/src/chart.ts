// Questions about a logged behaviour that both `why` and `timeline` ask.
import type { Chart, ChartExit, Cursor } from "@sd-logic/core/internal";
import type { LoggedNode } from "@sd-logic/log/internal";

export type BehaviourNode = LoggedNode & { readonly chart: Chart };

export const isBehaviour = (node: LoggedNode | undefined): node is BehaviourNode => node?.chart !== undefined;

/** How a behaviour has ended if it is in the state `at`: `true` for success, and `false` if it goes on. */
const endAt = ({ states }: Chart, at: string | undefined): boolean | "failed" =>
  at === undefined || (states.find(({ name }) => name === at)?.final ?? false);

export const hasEnded = (chart: Chart, { at }: Cursor): boolean => endAt(chart, at) !== false;

export const isEnd = (chart: Chart, { to }: ChartExit): boolean => endAt(chart, to) !== false;

export const isSuccess = (chart: Chart, { to, fails }: ChartExit): boolean => !fails && endAt(chart, to) === true;

/** The exits that are tested in a state, in order: the machine's own, and then the state's. */
export const exitsFrom = ({ exits }: Chart, at: string | undefined): ChartExit[] =>
  exits.filter(({ from }) => from === undefined || from === at);

/** The behaviours that can end, among those that one state of `outer` runs. */
export const endingWithin = (nodes: Iterable<LoggedNode>, outer: LoggedNode, at: string | undefined): BehaviourNode[] =>
  [...nodes].filter(isBehaviour).filter(({ chart, within }) => {
    const around = within?.at(-1);
    return around?.chart === outer.name && around.state === at && chart.exits.some((exit) => isEnd(chart, exit));
  });

/** The round of a `retry` or a `forEach`, counted from 1. Other behaviours have none. */
export function roundOf({ attempt, index = 0, count }: Cursor): string | undefined {
  if (attempt !== undefined) return `attempt ${attempt}`;
  if (count === undefined) return undefined;
  return count === 0 ? "an empty list" : `item ${index + 1} of ${count}`;
}
