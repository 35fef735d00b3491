import {
  ABSENT,
  type Column,
  demand,
  demandMachine,
  demandOptions,
  type Engine,
  engineOf,
  isSd,
  type Observer,
  type Plan,
  savedForm,
} from "@sd-logic/core/internal";
import { type AnySd, type Machine, type Recorder, SdError } from "sd-logic";
import type { Failure } from "./format/header.js";
import { demandPath, type Path } from "./path.js";
import { headerOf } from "./write/describe.js";
import { LogWriter } from "./write/writer.js";

export interface RecordOptions {
  /** Dimensions to leave out, or their names. An input's cannot be. */
  readonly omit?: readonly (AnySd | string)[] | undefined;
  /** Whether an existing file may be overwritten. */
  readonly force?: boolean | undefined;
}

/** A log that is being written. */
export interface Recording {
  /** Stops recording, and resolves when the log is whole on disk. It rejects if any tick was lost. */
  close(): Promise<void>;
}

/** The name of an input that estimates a column, if any does. */
export const inputOf = ({ steps }: Plan, { writers }: Column): string | undefined =>
  writers.map((index) => steps[index]).find((step) => step?.role === "input")?.name;

function omittedNames(plan: Plan, omit: unknown): Set<string> {
  demand(Array.isArray(omit), "omit", "an array", omit);
  const names = Array.from(omit, (entry: unknown) => {
    const sd = isSd(entry) ? entry.name : (entry as string);
    const column = plan.columns.get(sd);
    demand(column, "each entry of omit", "a dimension that the model estimates", sd);
    const node = inputOf(plan, column);
    if (node === undefined) return sd;
    throw new SdError(
      `Invalid_argument: "${sd}" comes from the input ${node}, and no replay can do without it. Remove it from omit.`,
      { node, sd },
    );
  });
  return new Set(names);
}

/** Logs each tick of an engine, whoever drives it. */
export class Tap implements Observer {
  private readonly writer: LogWriter;
  /** By the header's dimensions: the column, unless it is omitted. */
  private readonly columns: readonly (Column | undefined)[];
  /** What ended the log. Every later tick throws it again, so that none goes missing in silence. */
  private fault: unknown;

  constructor(
    private readonly engine: Engine,
    path: string,
    options: RecordOptions,
  ) {
    const { omit = [], force = false } = options;
    demand(typeof force === "boolean", "force", "true or false", force);
    const omitted = omittedNames(engine.plan, omit);
    this.columns = Array.from(engine.plan.columns, ([name, column]) => (omitted.has(name) ? undefined : column));
    this.writer = new LogWriter(path, headerOf(engine, omitted), force);
    engine.observers = [...engine.observers, this];
  }

  private log(tick: number, failure?: Failure): void {
    if (this.fault) return;
    try {
      const values = this.columns.map((column) => {
        const value = column ? this.engine.valueAt(column, tick) : ABSENT;
        return column && value !== ABSENT ? savedForm(column.sd, value, tick) : ABSENT;
      });
      this.writer.write({ tick, values, failure });
    } catch (error) {
      this.fault = error;
    }
  }

  ticked(): void {
    this.log(this.engine.tick - 1);
    if (this.fault) throw this.fault;
  }

  failed({ message, node, sd }: SdError): void {
    this.log(this.engine.tick, { message, node, sd });
  }

  ready(): Promise<void> | undefined {
    return this.writer.ready();
  }

  async close(): Promise<void> {
    this.engine.observers = this.engine.observers.filter((observer) => observer !== this);
    await this.writer.close();
    if (this.fault) throw this.fault;
  }
}

function demandTarget(path: Path, options: RecordOptions): string {
  demandOptions(options, "the options of a recording", "omit, force");
  return demandPath(path, "the log to write");
}

/** For the `record` option of `run`: writes that run to an MCAP file, which is whole when the run settles. */
export function recordTo(path: Path, options: RecordOptions = {}): Recorder {
  const file = demandTarget(path, options);
  return { "~attach": async (machine) => new Tap(engineOf(machine), file, options) };
}

/** Writes a machine's ticks from now on to an MCAP file, whether `run` or `tick` drives it. */
export function startRecording(machine: Machine, path: Path, options: RecordOptions = {}): Recording {
  demandMachine(machine, "the first argument of startRecording");
  const tap = new Tap(engineOf(machine), demandTarget(path, options), options);
  return { close: () => tap.close() };
}
