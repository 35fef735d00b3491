// The one pass over the logs. Its memory is bounded by its budgets, however long they are.
import { type Difference, type Failure, firstDifference, type LogHeader, type LogReader } from "@sd-logic/log/internal";
import { groupRowsOf } from "../members/group-rows.js";
import { Budget } from "../thin/budget.js";
import { ExactTicks, type TickRange } from "../thin/exact-ticks.js";
import { Trace } from "../thin/trace.js";
import { Dimension, type Limits, MAX_POINTS } from "./dimension.js";
import { Members } from "./members.js";
import { type Row, rowsOf } from "./rows.js";
import { behavioursIn, Timeline } from "./timeline.js";
import { WhyTicks } from "./why-ticks.js";

/** The ticks on either side of a first difference, and of a run's ends, that are never thinned. */
export const EXACT_MARGIN = 8;

/** For all the lines of a page. */
const POINTS = 600_000;
/** For all the whole values of a page, and for one dimension's. */
const CHARACTERS = [16_000_000, 5_000_000] as const;
/** For the ticks that a page can explain. */
const EVIDENCE = 6_000_000;

/** The budgets are checked once in this many ticks. */
const CHECK_EVERY = 4;

export interface Run {
  readonly name: string;
  readonly log: LogReader;
}

export interface Outcome extends Run {
  /** Its ticks in the report, if it has any. */
  span: TickRange | undefined;
  /** Why the last of them failed. */
  failure: Failure | undefined;
  readonly whyTicks: WhyTicks;
}

export interface FirstDifference extends Difference {
  readonly tick: number;
  readonly dimension: Dimension;
}

export interface Collected {
  readonly runs: readonly Outcome[];
  readonly dimensions: readonly Dimension[];
  readonly timeline: Timeline;
  readonly groups: readonly Members[];
  readonly difference: FirstDifference | undefined;
  readonly exact: ExactTicks;
}

/** Notes which dimensions begin to differ in a row, and returns how the first of them does. */
function compare(dimensions: readonly Dimension[], row: Row): FirstDifference | undefined {
  const fresh = dimensions.filter((each) => each.differsFrom === undefined && each.differsIn(row));
  for (const each of fresh) each.differsFrom = row.tick;
  const [dimension] = fresh;
  const found = dimension && firstDifference(dimension.valueIn(row, 0), dimension.valueIn(row, 1));
  return found && dimension && { ...found, tick: row.tick, dimension };
}

function groupsIn(headers: readonly LogHeader[], exact: ExactTicks): Members[] {
  const byRun = headers.map(groupRowsOf);
  const named = (name: string) => byRun.map((groups) => groups.find((group) => group.name === name));
  return Array.from(new Set(byRun.flat().map(({ name }) => name)), (name) => new Members(named(name), exact));
}

export async function collect(given: readonly Run[], range: TickRange): Promise<Collected> {
  const logs = given.map(({ log }) => log);
  const headers = logs.map(({ header }) => header);
  const limits: Limits = { exact: new ExactTicks(), points: new Budget(POINTS), characters: new Budget(...CHARACTERS) };
  const names = new Set(headers.flatMap(({ dimensions }) => dimensions.flatMap((it) => (it.internal ? [] : it.name))));
  const dimensions = Array.from(names, (name) => new Dimension(name, headers, limits));
  const bands = limits.points.join(new Budget(Infinity, MAX_POINTS));
  const timeline = new Timeline(behavioursIn(headers), logs.length, () => bands.join(new Trace(limits.exact, true)));
  const positions = headers.map((header) => new Map(header.dimensions.map(({ name }, position) => [name, position])));
  const groups = groupsIn(headers, limits.exact);
  const budgets = [...dimensions.map(({ lines }) => lines), bands, limits.points, limits.characters];
  budgets.push(...groups.flatMap((group) => group.budgets));
  const runs = given.map(
    (run): Outcome => ({
      ...run,
      span: undefined,
      failure: undefined,
      whyTicks: new WhyTicks(run.log.header, limits.exact, EVIDENCE / given.length),
    }),
  );
  let difference: FirstDifference | undefined;

  const keepAround = (tick: number): unknown => limits.exact.ranges.push([tick - EXACT_MARGIN, tick + EXACT_MARGIN]);

  function inspect(row: Row): void {
    for (const [index, run] of runs.entries()) {
      const logged = row.runs[index];
      const beginsOrEnds = logged ? !run.span : run.span?.[1] === row.tick - 1;
      if (beginsOrEnds) keepAround(row.tick);
      if (!logged) continue;
      run.span = [run.span?.[0] ?? row.tick, row.tick];
      run.failure = logged.failure;
    }
    const found = runs.length > 1 ? compare(dimensions, row) : undefined;
    if (found && !difference) keepAround(row.tick);
    difference ??= found;
  }

  function keep(row: Row): void {
    for (const each of [...dimensions, ...groups]) each.add(row);
    for (const [run, logged] of row.runs.entries()) {
      if (logged) runs[run]?.whyTicks.add(logged);
      timeline.add(run, row.tick, (cursor) => logged?.values[positions[run]?.get(cursor) ?? -1]);
    }
    if (row.tick % CHECK_EVERY === 0) for (const budget of budgets) budget.enforce();
  }

  // Rows wait here until it is known whether they lead up to something that must be exact.
  const waiting: Row[] = [];
  for await (const row of rowsOf(logs, range)) {
    inspect(row);
    if (waiting.push(row) > EXACT_MARGIN + 1) keep(waiting.shift() as Row);
  }
  const last = waiting.at(-1);
  if (last) keepAround(last.tick);
  for (const row of waiting) keep(row);
  return {
    runs,
    dimensions,
    timeline,
    groups,
    difference,
    exact: limits.exact,
  };
}
