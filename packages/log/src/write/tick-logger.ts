import {
  ABSENT,
  type Column,
  demand,
  type Engine,
  Numbering,
  type Observer,
  onProcessEnd,
  type Plan,
} from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { isDiskFailure } from "../errors.js";
import type { Failure, LogHeader } from "../format/header.js";
import type { Abort } from "./abort.js";
import { BranchFlags } from "./branch-flags.js";
import { headerOf, isUnlogged } from "./describe.js";
import { Keyframes } from "./keyframes.js";
import { McapFile } from "./mcap-file.js";
import { Messages, restOf, type Save } from "./message.js";
import { type Limits, Rollover } from "./rollover.js";
import { TaskStarts } from "./task-starts.js";

// Captured now, so that a recording leaves nothing among a test's fake timers.
const { setTimeout } = globalThis;

/** Where a log goes, and what it leaves out. */
export interface Target {
  readonly path: string;
  readonly force: boolean;
  readonly omit: readonly string[] | undefined;
  readonly compress: boolean;
  /** Set if it rolls over. */
  readonly limits: Limits | undefined;
  /** Whether a failure of the disk only ends the log, with a warning. */
  readonly bestEffort: boolean;
  readonly onWarning: (message: string) => void;
  /** What the header says in place of this engine's name, if some of the numbers are another's. */
  readonly engine?: string | undefined;
}

/** The name of an input that estimates a column, if any does. */
export const inputOf = ({ steps }: Plan, { writers }: Column): string | undefined =>
  writers.map((index) => steps[index]).find((step) => step?.role === "input")?.name;

function demandOmittable(plan: Plan, names: readonly string[]): void {
  for (const sd of names) {
    const column = plan.columns.get(sd);
    demand(column, "each dimension to omit", "one that the model estimates", sd);
    const node = inputOf(plan, column);
    if (node === undefined) continue;
    throw new SdError(
      `Invalid_argument: "${sd}" comes from the input ${node}, and no replay can do without it. Do not omit it.`,
      { node, sd },
    );
  }
}

/** Whether the run may go on without its log after `error`. If so, this gives the warning. */
export function isExcused(error: unknown, { bestEffort, onWarning }: Target): boolean {
  if (!bestEffort || !isDiskFailure(error)) return false;
  onWarning(`${error.message} The run goes on, and is not recorded.`);
  return true;
}

/** One listener serves all the open logs, since Node.js warns of more than ten. */
const exitCallbacks = new Set<() => void>();

function callAtExit(): void {
  for (const callback of exitCallbacks) callback();
}

function onExit(callback: () => void): () => void {
  if (exitCallbacks.size === 0) process.on("exit", callAtExit);
  exitCallbacks.add(callback);
  return () => {
    exitCallbacks.delete(callback);
    if (exitCallbacks.size === 0) process.off("exit", callAtExit);
  };
}

/** Logs each tick of an engine, whoever drives it. */
export class TickLogger implements Observer {
  private readonly file: McapFile;
  private readonly rollover: Rollover | undefined;
  private readonly messages: Messages;
  private readonly keyframes: Keyframes;
  private readonly branchFlags: BranchFlags;
  private readonly taskStarts: TaskStarts;
  private readonly numbering = new Numbering();
  private readonly omitted: ReadonlySet<string>;
  /** By the header's dimensions: the column, unless it is omitted. */
  private readonly columns: readonly (Column | undefined)[];
  private readonly save: Save = (value, place, tick) =>
    typeof value === "string" && !this.columns[place]
      ? { data: value, ids: [] }
      : this.numbering.save((this.columns[place] as Column).sd, value, tick);
  /** What ended the log. Every later tick throws it again, so that none goes missing in silence. */
  private fault: unknown;
  private hasEnded = false;
  private readonly unlistenToExit: () => void;
  private afterNextTick: (() => void) | undefined;
  private unlistenToSignals: (() => void) | undefined;
  private readonly faultThrower: Observer = {
    ticked: () => this.throwFault(),
    failed() {},
  };

  constructor(
    private readonly engine: Engine,
    private readonly target: Target,
  ) {
    const { path, force, compress, limits, omit = [], onWarning } = target;
    demandOmittable(engine.plan, omit);
    this.omitted = new Set(omit);
    const columns = [...engine.plan.columns.values()];
    const isLeftOut = (column: Column): boolean => this.omitted.has(column.sd.name) || isUnlogged(column);
    this.columns = columns.map((column) => (isLeftOut(column) ? undefined : column));
    const unseen = columns.filter((column) => isLeftOut(column) && column.depth > 0);
    this.keyframes = new Keyframes(engine, unseen, this.numbering);
    this.branchFlags = new BranchFlags(engine.plan);
    this.taskStarts = new TaskStarts(engine, this.omitted);
    const header = this.header(engine.tick);
    this.messages = new Messages(header.dimensions);
    this.rollover = limits && new Rollover(path, force, limits, header.periodMs, onWarning);
    // What waits to be compressed counts in full against a file's size, so little of it may wait.
    this.file = new McapFile(this.rollover?.first() ?? path, header, {
      force,
      compress,
      room: limits && limits.maxBytes / 4,
    });
    this.unlistenToExit = onExit(() => this.closeAtExit());
    // Every log of this engine gets the tick before any of them throws.
    engine.observers = [this, ...engine.observers, this.faultThrower];
  }

  private header(firstTick: number): LogHeader {
    const header = headerOf(this.engine, this.omitted, this.numbering, firstTick);
    return { ...header, engine: this.target.engine ?? header.engine };
  }

  private log(tick: number, failure?: Failure): void {
    if (this.hasEnded) return;
    const { file, rollover, messages, keyframes } = this;
    try {
      const values = this.columns.map((column) => (column ? this.engine.valueAt(column, tick) : ABSENT));
      this.branchFlags.addTo(values, this.engine);
      this.taskStarts.addTo(values, tick);
      const text = messages.text(tick, values, this.save);
      const keyframe = failure ? undefined : keyframes.next(text.length);
      let whole = text + restOf({ failure, since: keyframes.since, keyframe });
      let schema = messages.newSchema();
      if (rollover?.isFull(tick, file.headerBytes, (limit) => file.fits(whole, schema, limit))) {
        file.rollOver(rollover.next(), this.header(tick));
        messages.restart();
        // The new header serves as a keyframe.
        keyframes.since = undefined;
        [whole, schema] = [text + restOf({ failure }), messages.newSchema()];
      }
      file.add(tick, !failure, whole, schema);
      if (!failure) rollover?.tickFinished();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Ends the log. The first error is the one that counts. */
  private fail(error: unknown): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    if (!isExcused(error, this.target)) this.fault = error;
  }

  private throwFault(): void {
    if (this.fault) throw this.fault;
  }

  ticked(): void {
    this.log(this.engine.tick - 1);
    this.afterNextTick?.();
  }

  failed({ message, node, sd }: SdError): void {
    this.log(this.engine.tick, { message, node, sd });
  }

  ready(signal?: Abort): Promise<void> | undefined {
    const check = (error: unknown): undefined => {
      this.fail(error);
      this.throwFault();
    };
    try {
      return this.hasEnded ? undefined : this.file.ready(signal)?.catch(check);
    } catch (error) {
      return check(error);
    }
  }

  /** Resolves once the writing thread is up, so that its start does not compete with the first ticks. */
  started(): Promise<void> {
    return this.file.started();
  }

  /** Logs no more. */
  detach(): void {
    this.engine.observers = this.engine.observers.filter(
      (observer) => observer !== this && observer !== this.faultThrower,
    );
  }

  async close(): Promise<void> {
    this.detach();
    await this.file.close().catch((error) => this.fail(error));
    this.unlistenToExit();
    this.unlistenToSignals?.();
    this.throwFault();
  }

  /** Finishes the file as the process ends, when no caller can hear of an error. */
  private closeAtExit(): void {
    try {
      this.file.closeSync();
    } catch (error) {
      this.fail(error);
      if (!this.fault) return;
      console.error((error as Error).message);
      process.exitCode ||= 1;
    }
  }

  /** From now on, a signal that kills the process leaves the log whole. Signals then need the event loop to be heard. */
  closeOnSignal(): void {
    this.unlistenToSignals ??= onProcessEnd("killed", () => this.closeAtExit());
  }

  /** `closeOnSignal`, once the event loop has turned after a tick. A loop that never yields must still die of Ctrl-C. */
  closeOnSignalOnceIdle(): void {
    this.afterNextTick = () => {
      this.afterNextTick = undefined;
      setTimeout(() => this.engine.observers.includes(this) && this.closeOnSignal()).unref();
    };
  }
}
