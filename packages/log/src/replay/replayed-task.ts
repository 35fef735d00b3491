// A task in a replay. Its logged results answer the questions of the recorded run, which need not be today's.
import { ABSENT, decodeValue, type Engine, type Job, readsOf, savedForm } from "@sd-logic/core/internal";
import { startsName } from "../format/header.js";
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

export class ReplayedTask {
  /** Whether its work in flight was started on the same tick as the log's, and is due on the same. */
  private isInStep: boolean;

  /** `hasStarts` is false for a log from a release that did not write them. */
  constructor(
    readonly columns: TaskColumns,
    private readonly hasStarts: boolean,
  ) {
    this.isInStep = hasStarts;
  }

  /** Whether the recorded run was still waiting on this tick for the same start's result. How long work takes is the world's doing. */
  isLate(logged: LoggedValue): boolean {
    return this.isInStep && logged(this.columns.result.sd.name) === undefined;
  }

  /** Hears of a tick that has finished. It says how the task was used otherwise than in the log, if it was. */
  ticked(engine: Engine, logged: LoggedValue, comparison: Comparison): string | undefined {
    const job = jobStarted(engine, this.columns, engine.tick - 1);
    if (!this.hasStarts) return this.changedReads(engine, logged, comparison, job);
    const text = logged(startsName(this.columns));
    const start = typeof text === "string" ? (JSON.parse(text) as TaskStart) : undefined;
    if (!job && !start) return undefined;
    this.isInStep = job?.due === start?.due;
    if (job && start) return otherQuestion(job, start, comparison);
    if (job) return "is started, as it was not in the log";
    // In a state that is not running, it takes none of the log's results.
    return engine.valueAt(this.columns.job, engine.tick - 1) === ABSENT
      ? undefined
      : "is not started, as it was in the log";
  }

  /** Without the log's starts, there is only what the task reads to go by. */
  private changedReads(engine: Engine, logged: LoggedValue, { tolerance }: Comparison, job?: Job): string | undefined {
    const { plan } = engine;
    const tick = engine.tick - 1;
    const { job: inFlight, result } = this.columns;
    const step = plan.steps[inFlight.writers.find((index) => engine.ran(index)) ?? -1];
    if (step?.role !== "logic") return undefined;
    if (typeof engine.valueAt(result, tick) === "object" && typeof engine.valueAt(inFlight, tick - 1) !== "object")
      return "gets a result from the log, though it has not been started";
    if (!job) return undefined;
    const changed = readsOf(step.requires).find(({ sd }) => {
      const [column, before] = [plan.columns.get(sd.name), logged(sd.name)];
      const now = column && before !== ABSENT ? engine.valueAt(column, tick) : ABSENT;
      return now !== ABSENT && firstDifference(before, savedForm(sd, now, tick), tolerance);
    });
    return changed && `is started while "${changed.sd.name}" is not as in the log`;
  }
}
