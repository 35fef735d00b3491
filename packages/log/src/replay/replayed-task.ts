// A task in a replay. Its logged results answer the questions of the recorded run, which need not be today's.
import {
  ABSENT,
  type Column,
  type Cursor,
  decodeValue,
  type Engine,
  type Job,
  readsOf,
  type Step,
  savedForm,
} from "@sd-logic/core/internal";
import { type LoggedNode, type LogHeader, startsName } from "../format/header.js";
import { jobStarted, startOf, type TaskColumns, type TaskStart } from "../format/task-start.js";
import { firstDifference } from "./difference.js";
import { showValue } from "./divergence.js";
import { withLoggedRounding } from "./rounding.js";

/** Gives a dimension's value in one tick of the log, or `ABSENT`. */
export type LoggedValue = (sd: string) => unknown;

export interface Comparison {
  readonly tolerance: number;
  readonly follow: boolean;
}

const OTHER_VALUES = "is given other values than in the log";

/** How today's question differs from the logged one, in words. */
function otherQuestion(job: Job, start: TaskStart, comparison: Comparison): string | undefined {
  const { due, again: _, ...question } = job;
  if (start.digest !== undefined && start.digest !== startOf(job, true).digest) return OTHER_VALUES;
  if (start.question !== undefined) {
    const logged = decodeValue(start.question);
    const actual = comparison.follow ? withLoggedRounding(logged, question, () => 0) : question;
    const found = firstDifference(logged, actual, comparison.tolerance);
    if (found && !found.path.startsWith(".args")) return OTHER_VALUES;
    if (found) {
      const place = found.path.replace(/^\.args\.?/, "");
      return `is given ${place} = ${showValue(found.actual)}, where the log has ${showValue(found.expected)}`;
    }
  }
  return due === start.due ? undefined : `is due on tick ${due}, where the log has ${start.due}`;
}

/** The step that gave a column its value on the tick that has just finished. Under `every`, it may be one that holds it. */
const writerOf = (engine: Engine, { writers }: Column): Step | undefined =>
  engine.plan.steps[writers.find((index) => engine.ran(index)) ?? -1];

export class ReplayedTask {
  /** Whether its work in flight was started on the same tick as the log's, and is due on the same. */
  private isInStep: boolean;
  /** False for a log from a release that did not write them. */
  private readonly hasStarts: boolean;
  /** Those of the behaviours that it ran within. */
  private readonly cursors: readonly string[];

  constructor(
    readonly columns: TaskColumns,
    { nodes, dimensions }: LogHeader,
  ) {
    const nodeOf = (name: string): LoggedNode | undefined => nodes.find((node) => node.name === name);
    this.cursors = nodeOf(columns.name)?.within?.flatMap(({ chart }) => nodeOf(chart)?.chart?.cursor ?? []) ?? [];
    this.hasStarts = dimensions.some(({ name }) => name === startsName(columns));
    this.isInStep = this.hasStarts;
  }

  /** Whether the recorded run dropped any work in flight on this tick, by leaving the task's state. */
  private wasAborted(logged: LoggedValue, tick: number): boolean {
    const isEntered = (cursor: string): boolean => (logged(cursor) as Partial<Cursor>).entered === tick;
    return logged(this.columns.result.sd.name) === ABSENT || this.cursors.some(isEntered);
  }

  /** Whether the recorded run was still waiting on this tick for the same start's result. How long work takes is the world's doing. */
  isLate(logged: LoggedValue, tick: number): boolean {
    return this.isInStep && logged(this.columns.result.sd.name) === undefined && !this.wasAborted(logged, tick);
  }

  /** How what landed on a tick, or did not, is at odds with the work that was in flight. */
  private otherLanding(engine: Engine, tick: number): string | undefined {
    const { job, result } = this.columns;
    const [before, now] = [engine.valueAt(job, tick - 1), engine.valueAt(job, tick)];
    const hasLanded = typeof engine.valueAt(result, tick) === "object" && writerOf(engine, result)?.role === "input";
    if (hasLanded && typeof before !== "object") return "gets a result from the log, though it has not been started";
    const isWaiting = typeof now === "object" && now === before && (now as Job).due <= tick;
    return isWaiting && this.hasStarts && !this.isInStep
      ? "gets no result, since the log's work was aborted"
      : undefined;
  }

  /** Hears of a tick that has finished. It says how the task was used otherwise than in the log, if it was. */
  ticked(engine: Engine, logged: LoggedValue, comparison: Comparison): string | undefined {
    const tick = engine.tick - 1;
    if (this.wasAborted(logged, tick)) this.isInStep = false;
    const landing = this.otherLanding(engine, tick);
    const job = jobStarted(engine, this.columns, tick);
    const start = this.hasStarts
      ? this.otherStart(engine, logged, comparison, job)
      : this.changedReads(engine, logged, comparison, job);
    return landing ?? start;
  }

  private otherStart(engine: Engine, logged: LoggedValue, comparison: Comparison, job?: Job): string | undefined {
    const text = logged(startsName(this.columns));
    const start = typeof text === "string" ? (JSON.parse(text) as TaskStart) : undefined;
    if (!job && !start) return undefined;
    this.isInStep = job?.due === start?.due;
    if (job && start) return otherQuestion(job, start, comparison);
    if (job) return "is started, as it was not in the log";
    // In a state that is not running, it does no harm unless a result lands.
    return engine.valueAt(this.columns.job, engine.tick - 1) === ABSENT
      ? undefined
      : "is not started, as it was in the log";
  }

  /** Without the log's starts, there is only what the task reads to go by. */
  private changedReads(engine: Engine, logged: LoggedValue, { tolerance }: Comparison, job?: Job): string | undefined {
    const { plan } = engine;
    const tick = engine.tick - 1;
    const step = writerOf(engine, this.columns.job);
    if (!job || step?.role !== "logic") return undefined;
    const changed = readsOf(step.requires).find(({ sd }) => {
      const [column, before] = [plan.columns.get(sd.name), logged(sd.name)];
      const now = column && before !== ABSENT ? engine.valueAt(column, tick) : ABSENT;
      return now !== ABSENT && firstDifference(before, savedForm(sd, now, tick), tolerance);
    });
    return changed && `is started while "${changed.sd.name}" is not as in the log`;
  }
}
