// What a log says of each start of a task, so that a replay can tell whether a logged result answers today's question.
import { createHash } from "node:crypto";
import { type Column, type Engine, encodeValue, type Job, type Json, type Plan } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";

/** A task in a plan. */
export interface TaskColumns {
  /** Its full name. */
  readonly name: string;
  /** What lands on a tick, and the work in flight. */
  readonly result: Column;
  readonly job: Column;
}

/** A log has this as JSON text, on the tick of the start alone. */
export interface TaskStart {
  readonly due: number;
  /** As the job's. */
  readonly again?: true | undefined;
  /** The rest of the job, encoded. Absent if that cannot be saved. */
  readonly question?: Json | undefined;
  /** A hash in place of a question that is long, or holds what the log omits. */
  readonly digest?: string | undefined;
}

const MAX_QUESTION_LENGTH = 2000;

export function tasksOf({ steps, columns }: Plan): TaskColumns[] {
  const tasks = new Map<string, TaskColumns>();
  for (const { name, worker, results } of steps) {
    const [result, job] = [results[0]?.sd, worker?.job].map((sd) => sd && columns.get(sd.name));
    if (result && job) tasks.set(name, { name, result, job });
  }
  return [...tasks.values()];
}

/** The job that a task began on a tick, if it began one. */
export function jobStarted(engine: Engine, { job }: TaskColumns, tick: number): Job | undefined {
  const now = engine.valueAt(job, tick);
  return typeof now === "object" && now !== engine.valueAt(job, tick - 1) ? (now as Job) : undefined;
}

const hashOf = (text: string): string => createHash("sha256").update(text).digest("base64url").slice(0, 22);

/** With `asDigest`, even a short question is left out. */
export function startOf({ due, again, ...asked }: Job, asDigest: boolean): TaskStart {
  try {
    const question = encodeValue(asked, "", 0);
    const text = JSON.stringify(question);
    return asDigest || text.length > MAX_QUESTION_LENGTH
      ? { due, again, digest: hashOf(text) }
      : { due, again, question };
  } catch (error) {
    // Its dimension may be omitted for just that reason.
    if (error instanceof SdError) return { due, again };
    throw error;
  }
}
