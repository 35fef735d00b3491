// Tasks' results in a trace. Each answers the question that its task was asked in the log, whatever has been edited since.
import { ABSENT, type Engine, type Job } from "@sd-logic/core/internal";
import { startOf, type TaskColumns } from "@sd-logic/log/internal";
import type { Cell, Input, Row } from "./input-trace.js";

interface Landing {
  readonly task: string;
  readonly result: Cell;
  /** The work that is in flight, if any is. */
  readonly job: Job | undefined;
}

const questionOf = (job: Job | undefined): string | undefined => job && startOf(job, true).digest;

/** Each method is given the machine, and the row that it is about to play. */
export class TaskResults {
  /** Each task with the place of its result among a row's cells. */
  private readonly tasks: readonly (TaskColumns & { readonly cell: number })[];
  private readonly questions = new Map<Cell, string | undefined>();
  private readonly warnings = new Map<string, string>();

  constructor(tasks: readonly TaskColumns[], inputs: readonly Input[]) {
    const cellOf = ({ result }: TaskColumns): number =>
      inputs.findIndex(({ column }) => column.sd.name === result.sd.name);
    this.tasks = tasks.map((task) => ({ ...task, cell: cellOf(task) })).filter(({ cell }) => cell >= 0);
  }

  /** For each task, the first result that `compare` has found to answer another question. */
  get mismatches(): string[] {
    return [...this.warnings.values()];
  }

  private landings(engine: Engine, row: Row): Landing[] {
    return this.tasks.flatMap(({ name: task, cell, job }) => {
      const result = row[cell] as Cell;
      if (result.value === undefined || result.value === ABSENT) return [];
      const inFlight = engine.valueAt(job, engine.tick - 1);
      return { task, result, job: typeof inFlight === "object" ? (inFlight as Job) : undefined };
    });
  }

  /** No run has a task's result land before its work is due. */
  arePossible(engine: Engine, row: Row): boolean {
    return this.tasks.length === 0 || this.landings(engine, row).every(({ job }) => job && job.due <= engine.tick);
  }

  /** Notes what the results of the log's own run answer. */
  note(engine: Engine, row: Row): void {
    for (const { result, job } of this.landings(engine, row)) this.questions.set(result, questionOf(job));
  }

  compare(engine: Engine, row: Row): void {
    for (const { task, result, job } of this.landings(engine, row)) {
      if (this.warnings.has(task) || this.questions.get(result) === questionOf(job)) continue;
      this.warnings.set(
        task,
        `on tick ${engine.tick} of the small log, the task ${task} gets a result that was worked out for other values, so a real run may not fail like this. To call its work, give --run-tasks.`,
      );
    }
  }
}
