// The world's side of a task: the calls of `work`. It only follows what the job's dimension says after each tick,
// so a failed tick starts nothing, and a fork or a restored machine needs nothing but that dimension.
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { describe } from "../errors/arguments.js";
import type { Signal } from "../host/wait.js";
import type { Engine, Observer } from "../machine/engine.js";
import type { Job, Outcome } from "./job.js";

export type Work = (args: Job["args"], signal: Signal) => unknown;

declare const AbortController: new () => { readonly signal: Signal; abort(): void };

/** One call of `work`. */
interface Call {
  readonly job: Job;
  readonly settled: Promise<void>;
  outcome?: Outcome;
  abort(): void;
}

function call(work: Work, job: Job): Call {
  const controller = new AbortController();
  const begun: Call = {
    job,
    abort: () => controller.abort(),
    settled: new Promise((resolve) => resolve(work(job.args, controller.signal))).then(
      (value) => {
        begun.outcome = { value };
      },
      (thrown) => {
        const message = (thrown as Error | undefined)?.message ?? thrown;
        begun.outcome = { error: typeof message === "string" ? message : describe(thrown) };
      },
    ),
  };
  return begun;
}

/** One task's work for one machine. */
export class Flight implements Observer {
  private current: Call | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly sd: AnySd,
    private readonly work: Work,
  ) {}

  /** Makes the call in flight that of the last finished tick's job, and listens for the next. */
  follow(): void {
    const { engine } = this;
    const job = engine.find(this.sd, 1) as Job | undefined | symbol;
    // First in line, so that it hears even if another observer throws.
    if (!engine.observers.includes(this)) engine.observers = [this, ...engine.observers];
    if (job === this.current?.job) return;
    this.stop();
    this.current = typeof job === "object" ? call(this.work, job) : undefined;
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
    if (engine.find(this.sd, 1) === ABSENT) engine.observers = engine.observers.filter((other) => other !== this);
  }

  failed(): void {}

  ready(signal: Signal | undefined): Promise<void> | undefined {
    if (typeof this.engine.find(this.sd, 1) !== "object" || signal?.aborted) return undefined;
    this.follow();
    const { current } = this;
    if (!current || current.outcome || this.engine.tick < current.job.due) return undefined;
    return new Promise((resolve) => {
      const wake = (): void => {
        signal?.removeEventListener("abort", wake);
        resolve();
      };
      signal?.addEventListener("abort", wake);
      current.settled.then(wake);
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

/** By the name of the job's dimension, since one task may stand in several cases of a `choose`. */
const flights = new WeakMap<Engine, Map<string, Flight>>();

export function flightOf(engine: Engine, sd: AnySd, work: Work): Flight {
  const all = flights.get(engine) ?? new Map<string, Flight>();
  const flight = all.get(sd.name) ?? new Flight(engine, sd, work);
  flights.set(engine, all.set(sd.name, flight));
  return flight;
}
