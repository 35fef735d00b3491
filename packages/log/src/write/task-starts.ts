import { ABSENT, declarationOf, type Engine, readsOf, readsWholeHistory, type Step } from "@sd-logic/core/internal";
import { type LoggedDimension, startsName } from "../format/header.js";
import { jobStarted, startOf, type TaskColumns, tasksOf } from "../format/task-start.js";

/** The extra dimensions of a model's log that say when each task was started, and with what. */
export class TaskStarts {
  private readonly tasks: readonly TaskColumns[];

  /** Those that are given something that the log omits. */
  private readonly digested: readonly TaskColumns[];

  constructor(
    private readonly engine: Engine,
    omitted: ReadonlySet<string>,
  ) {
    this.tasks = tasksOf(engine.plan);
    const readsOmitted = ({ requires }: Step): boolean =>
      readsWholeHistory(requires) ||
      readsOf(requires).some(({ sd }) => omitted.has(sd.name) && !declarationOf(sd).internal);
    this.digested = this.tasks.filter(({ job }) =>
      job.writers.some((index) => readsOmitted(engine.plan.steps[index] as Step)),
    );
  }

  /** What to add to the header's dimensions, after all the others. */
  get dimensions(): LoggedDimension[] {
    return this.tasks.map((task) => ({
      name: startsName(task),
      kind: "string",
      omitted: false,
      past: [],
      internal: true,
    }));
  }

  /** Adds their values to those of the tick that has just ended. */
  addTo(values: unknown[], tick: number): void {
    for (const task of this.tasks) {
      const job = jobStarted(this.engine, task, tick);
      values.push(job ? JSON.stringify(startOf(job, this.digested.includes(task))) : ABSENT);
    }
  }
}
