// The world's side of a task: the calls of `work`. It only follows what the job's dimension says after each tick,
// so a failed tick starts nothing, and a fork or a restored machine needs nothing but that dimension.
import { isPromise } from "../dimension/kind.js";
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { reasonOf } from "../errors/reason.js";
import { SdError } from "../errors/sd-error.js";
import type { Signal } from "../host/wait.js";
import type { Engine, Observer } from "../machine/engine.js";
import type { Job, Outcome } from "./job.js";
import type { Args } from "./question.js";
import { LONG_WAIT_MS, waitForWork } from "./wait-for-work.js";

export type Work = (args: Args, signal: Signal) => unknown;

/** A task at one place in a model. */
export interface PlacedTask {
  /** Its full name. */
  readonly name: string;
  readonly job: AnySd;
  readonly outcome: AnySd;
  readonly work: Work;
  argumentsOf(job: Job, engine: Engine): Args;
}

declare const AbortController: new () => { readonly signal: Signal; abort(): void };

/** One call of `work`. */
interface Call {
  readonly job: Job;
  settled?: Promise<void>;
  outcome?: Outcome;
  /** Set once it is known that it can never settle. */
  isStuck?: boolean;
  abort(): void;
}

/** After this many starts in a row that each aborted the one before, the user hears of it. */
const MAX_RESTARTS = 8;

const failureOf = (thrown: unknown): Outcome => ({ error: typeof thrown === "string" ? thrown : reasonOf(thrown) });

function outcomeOf(answer: () => unknown): Outcome {
  try {
    return { value: answer() };
  } catch (thrown) {
    return failureOf(thrown);
  }
}

/** One task's work for one machine. */
export class TaskRunner implements Observer {
  /** Answers at once, in place of `work`. */
  standIn: ((args: Args) => unknown) | undefined;
  private current: Call | undefined;
  private restarts = 0;

  constructor(
    private readonly engine: Engine,
    private readonly task: PlacedTask,
    private readonly variant: number,
  ) {}

  /** The last finished tick's job, if it has one that is this task's. */
  private lastJob(): Job | undefined {
    const job = this.engine.find(this.task.job, 1) as Job | undefined | symbol;
    return typeof job === "object" && (job.variant ?? 0) === this.variant ? job : undefined;
  }

  private call(job: Job): Call {
    const { engine, task, standIn } = this;
    const controller = new AbortController();
    const call: Call = { job, abort: () => controller.abort() };
    const args = (): Args => task.argumentsOf(job, engine);
    if (standIn) {
      const outcome = outcomeOf(() => standIn(args()));
      if (!("value" in outcome && isPromise(outcome.value))) return { ...call, outcome };
      throw new SdError(
        `Async_logic: the stand-in for the work of ${task.name} returns a promise, but feed is synchronous. Return the result itself.`,
        { node: task.name },
      );
    }
    call.settled = new Promise((resolve) => resolve(task.work(args(), controller.signal))).then(
      (value) => {
        call.outcome = { value };
      },
      (thrown) => {
        call.outcome = failureOf(thrown);
      },
    );
    return call;
  }

  private warn(what: string, sd: AnySd): void {
    const { name } = this.task;
    this.engine.warn(`Stalled_task: ${name} ${what}`, name, sd.name);
  }

  /** Makes the call in flight that of the last finished tick's job, and listens for the next. */
  follow(): void {
    const { engine, task, current } = this;
    const job = this.lastJob();
    // First in line, so that it hears even if another observer throws.
    if (!engine.observers.includes(this)) engine.observers = [this, ...engine.observers];
    if (job === current?.job) return;
    this.stop();
    this.current = job && this.call(job);
    this.restarts = job && current && typeof engine.find(task.outcome, 1) !== "object" ? this.restarts + 1 : 0;
    if (this.restarts === MAX_RESTARTS)
      this.warn(
        `was restarted ${MAX_RESTARTS} times in a row, each before its result could land. Make its when hold on one tick only, or give it busy: "ignore".`,
        task.outcome,
      );
  }

  /** What lands on the tick in progress. */
  landing(): Outcome | undefined {
    const { current } = this;
    return current && this.engine.tick >= current.job.due ? current.outcome : undefined;
  }

  ticked(): void {
    const { engine } = this;
    this.follow();
    // Its state has been left, and must cost nothing.
    if (engine.find(this.task.job, 1) === ABSENT) engine.observers = engine.observers.filter((it) => it !== this);
  }

  failed(): void {}

  ready(signal: Signal | undefined): Promise<void> | undefined {
    if (!this.lastJob() || signal?.aborted) return undefined;
    this.follow();
    const { current, engine, task } = this;
    if (!current?.settled || current.outcome || current.isStuck || engine.tick < current.job.due) return undefined;
    const due = `is due on tick ${engine.tick}`;
    return waitForWork(current.settled, signal, (isStuck) => {
      current.isStuck = isStuck;
      if (isStuck) this.warn(`${due}, but its work awaits something that can never happen. The run goes on.`, task.job);
      else this.warn(`${due}, and the run has waited ${LONG_WAIT_MS / 1000} s for its work so far.`, task.outcome);
    });
  }

  /** Aborts the call, unless it has its outcome. */
  stop(): void {
    const { current } = this;
    if (!current || current.outcome) return;
    this.current = undefined;
    current.abort();
  }
}

const runners = new WeakMap<Engine, Map<string, TaskRunner>>();

/** One task may stand in several cases of a `choose`, and then has one runner. */
export function runnerOf(engine: Engine, task: PlacedTask, variant: number): TaskRunner {
  const all = runners.get(engine) ?? new Map<string, TaskRunner>();
  const key = `${variant} ${task.name}`;
  const runner = all.get(key) ?? new TaskRunner(engine, task, variant);
  runners.set(engine, all.set(key, runner));
  return runner;
}
