import {
  ABSENT,
  type Column,
  demand,
  type Engine,
  type Observer,
  type Plan,
  savedForm,
  savedKind,
} from "@sd-logic/core/internal";
import { type AnySd, SdError } from "sd-logic";
import type { Failure } from "../format/header.js";
import { headerOf } from "./describe.js";
import type { Abort } from "./spool.js";
import { Turns } from "./turns.js";
import { LogWriter } from "./writer.js";

/** Where a log goes, and what it leaves out. */
export interface Target {
  readonly path: string;
  readonly force: boolean;
  readonly omit: readonly string[] | undefined;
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

/** Logs each tick of an engine, whoever drives it. */
export class Tap implements Observer {
  private readonly writer: LogWriter;
  /** By the header's dimensions: the column, unless it is omitted. */
  private readonly columns: readonly (Column | undefined)[];
  /** The recorded dimensions that have a codec. */
  private readonly coded: readonly { sd: AnySd; place: number }[];
  private readonly turns: Turns;
  /** What ended the log. Every later tick throws it again, so that none goes missing in silence. */
  private fault: unknown;
  private readonly alarm: Observer = {
    ticked: () => this.throwFault(),
    failed() {},
  };

  constructor(
    private readonly engine: Engine,
    { path, force, omit = [] }: Target,
  ) {
    demandOmittable(engine.plan, omit);
    const omitted = new Set(omit);
    this.columns = Array.from(engine.plan.columns, ([name, column]) => (omitted.has(name) ? undefined : column));
    this.coded = this.columns.flatMap((column, place) =>
      column && savedKind(column) === "codec" ? { sd: column.sd, place } : [],
    );
    this.turns = new Turns(engine.plan);
    this.writer = new LogWriter(path, headerOf(engine, omitted), force);
    // Every log of this engine gets the tick before any of them throws.
    engine.observers = [this, ...engine.observers, this.alarm];
  }

  private log(tick: number, failure?: Failure): void {
    if (this.fault) return;
    try {
      const values = this.columns.map((column) => (column ? this.engine.valueAt(column, tick) : ABSENT));
      for (const { sd, place } of this.coded)
        if (values[place] !== ABSENT) values[place] = savedForm(sd, values[place], tick);
      this.turns.addTo(values, this.engine);
      this.writer.write({ tick, values, failure });
    } catch (error) {
      this.fault = error;
    }
  }

  private throwFault(): void {
    if (this.fault) throw this.fault;
  }

  ticked(): void {
    this.log(this.engine.tick - 1);
  }

  failed({ message, node, sd }: SdError): void {
    this.log(this.engine.tick, { message, node, sd });
  }

  ready(signal?: Abort): Promise<void> | undefined {
    return this.writer.ready(signal);
  }

  /** Resolves once the writing thread is up, so that its start does not compete with the first ticks. */
  started(): Promise<void> {
    return this.writer.started();
  }

  /** Logs no more. */
  detach(): void {
    this.engine.observers = this.engine.observers.filter((observer) => observer !== this && observer !== this.alarm);
  }

  async close(): Promise<void> {
    this.detach();
    await this.writer.close();
    this.throwFault();
  }
}
