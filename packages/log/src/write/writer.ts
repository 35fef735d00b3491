import { ABSENT, encodeValue, type Json } from "@sd-logic/core/internal";
import type { LoggedTick, LogHeader } from "../format/header.js";
import { McapFile } from "./mcap-file.js";
import { Plot } from "./plot.js";
import type { Abort } from "./spool.js";

/** The most schemas in one log. What shows up after the last is logged, but other programs do not plot it. */
const MAX_SCHEMAS = 256;

/** How long a process that is exiting waits for the disk. */
const EXIT_WAIT_MS = 5000;

const TEXT = { type: "string" };

/** The writers that are open. One listener serves them all, since Node.js warns of more than ten. */
const open = new Set<LogWriter>();

function closeAll(): void {
  for (const writer of open) writer.closeAtExit();
}

interface Field {
  readonly name: string;
  readonly unit: string | undefined;
  readonly isNumber: boolean;
  readonly plot: Plot;
}

/** Writes a log: a header, then one message for each tick. */
export class LogWriter {
  private readonly file: McapFile;
  private readonly fields: readonly Field[];
  /** Each message's `values`. One object serves all ticks, since `JSON.stringify` is quickest on a fixed shape. */
  private readonly plain: Record<string, unknown>;
  private readonly tickNs: number;
  private schemas = 0;
  private schemaIsStale = true;
  private ended = false;

  constructor(path: string, header: LogHeader, force: boolean) {
    this.fields = header.dimensions.map(({ name, unit, kind, omitted }) => ({
      name,
      unit,
      isNumber: kind === "number",
      plot: new Plot(omitted ? "other" : kind),
    }));
    this.plain = Object.fromEntries(this.fields.map(({ name }) => [name, undefined]));
    // A plot needs time to pass, even if the model has no period.
    this.tickNs = (header.periodMs || 1) * 1e6;
    this.file = new McapFile(path, force, JSON.stringify(header));
    if (open.size === 0) process.on("exit", closeAll);
    open.add(this);
  }

  private schema(): object {
    const values = this.fields.flatMap(({ name, unit, plot }) => {
      const schema = plot.schema() as Record<string, Json> | undefined;
      return schema ? [[name, { ...schema, description: unit }]] : [];
    });
    const properties = {
      tick: { type: "integer" },
      values: { type: "object", properties: Object.fromEntries(values) },
      exact: TEXT,
      failure: { type: "object", properties: { message: TEXT, node: TEXT, sd: TEXT } },
      crc: TEXT,
    };
    return { type: "object", properties };
  }

  /** Logs a tick. It blocks only if the disk is far behind, and throws if the tick cannot be logged. */
  write({ tick, values, failure }: LoggedTick): void {
    const { plain } = this;
    let exact: Record<string, Json> | undefined;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const { name, isNumber, plot } = this.fields[i] as Field;
      if (isNumber && Number.isFinite(value) && !Object.is(value, -0)) plain[name] = value;
      else if (value === ABSENT) plain[name] = undefined;
      else {
        const data = encodeValue(value, name, tick);
        plain[name] = plot.show(data, this.schemas < MAX_SCHEMAS);
        this.schemaIsStale ||= plot.grew;
        if (plain[name] === data) continue;
        exact ??= {};
        exact[name] = data;
      }
    }
    let text = `{"tick":${tick},"values":${JSON.stringify(plain)}`;
    if (exact) text += `,"exact":${JSON.stringify(JSON.stringify(exact))}`;
    if (failure) text += `,"failure":${JSON.stringify(failure)}`;
    if (this.schemaIsStale) {
      this.file.useSchema(this.schema());
      this.schemas++;
      this.schemaIsStale = false;
    }
    this.file.add({ sequence: tick, time: BigInt(Math.round(tick * this.tickNs)), text });
  }

  started(): Promise<void> {
    return this.file.spool.started();
  }

  /** A promise, if the disk is behind, for when it has caught up. */
  ready(signal?: Abort): Promise<void> | undefined {
    return this.file.spool.ready(signal);
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.file.end();
  }

  /** Writes the index, and resolves when all is on disk. */
  async close(): Promise<void> {
    try {
      await this.ready();
      this.end();
      await this.file.spool.ended();
    } finally {
      open.delete(this);
      if (open.size === 0) process.off("exit", closeAll);
    }
  }

  /** Finishes the file while the process exits, when nothing can be awaited or caught any more. */
  closeAtExit(): void {
    try {
      this.end();
      this.file.spool.endedSync(EXIT_WAIT_MS);
    } catch (error) {
      console.error((error as Error).message);
      process.exitCode ||= 1;
    }
  }
}
