// Writes a tick's values as the JSON text of its message.
import { ABSENT, type Ids, type Json } from "@sd-logic/core/internal";
import type { Failure, LoggedDimension, LoggedTick } from "../format/header.js";
import { Plot, wellFormed } from "./plot.js";

/** The most schemas in one file. What shows up after the last is logged, but other programs do not plot it. */
const MAX_SCHEMAS = 256;

const TEXT = { type: "string" };

interface Field {
  readonly name: string;
  readonly unit: string | undefined;
  /** Whether a finite number goes straight into `values`. */
  readonly isNumber: boolean;
  /** None for a dimension that other programs should not show, or could not name. */
  readonly plot: Plot | undefined;
}

const asText = (key: string, data: unknown): string => `,"${key}":${JSON.stringify(JSON.stringify(data))}`;

function failureText(failure: Failure): string {
  const exact = JSON.stringify(failure);
  const shown = JSON.stringify(failure, (_, value) => (typeof value === "string" ? wellFormed(value) : value));
  return `,"failure":${shown}${shown === exact ? "" : asText("exactFailure", failure)}`;
}

/** How a message goes on after its values. */
export function restOf({ failure, since, keyframe }: Pick<LoggedTick, "failure" | "since" | "keyframe">): string {
  if (failure) return failureText(failure);
  if (since === undefined) return "";
  return `,"since":${since}${keyframe ? `,"keyframe":${JSON.stringify(keyframe)}` : ""}`;
}

/** Encodes the value at a place among a tick's, and numbers its objects. */
export type Save = (value: unknown, place: number, tick: number) => { readonly data: Json; readonly ids: Ids };

/** Words a log's ticks as JSON, and learns the schema that they fit. */
export class Messages {
  private readonly fields: readonly Field[];
  /** Each message's `values`. One object serves all ticks, since `JSON.stringify` is quickest on a fixed shape. */
  private readonly plain: Record<string, unknown>;
  private schemas = 0;
  private schemaIsStale = true;

  constructor(dimensions: readonly LoggedDimension[]) {
    this.fields = dimensions.map(({ name, kind, unit, omitted, internal }) => {
      const shown = !omitted && !internal && wellFormed(name) === name;
      return { name, unit, isNumber: shown && kind === "number", plot: shown ? new Plot(kind) : undefined };
    });
    this.plain = Object.fromEntries(this.fields.map(({ name }) => [name, undefined]));
  }

  /** Has the schema declared again, for a new file. */
  restart(): void {
    this.schemas = 0;
    this.schemaIsStale = true;
  }

  /** The schema, if the last message needs a new one. */
  newSchema(): Uint8Array | undefined {
    if (!this.schemaIsStale) return undefined;
    this.schemas++;
    this.schemaIsStale = false;
    const values = this.fields.flatMap(({ name, unit, plot }) => {
      const schema = plot?.schema() as Record<string, Json> | undefined;
      return schema ? [[name, { ...schema, description: unit && wellFormed(unit) }]] : [];
    });
    const properties = {
      tick: { type: "integer" },
      values: { type: "object", properties: Object.fromEntries(values) },
      exact: TEXT,
      objects: TEXT,
      since: { type: "integer" },
      keyframe: TEXT,
      failure: { type: "object", properties: { message: TEXT, node: TEXT, sd: TEXT } },
      exactFailure: TEXT,
      crc: TEXT,
    };
    return Buffer.from(JSON.stringify({ type: "object", properties }));
  }

  /** The start of a tick's message, up to the end of its values. It throws if one cannot be logged. */
  text(tick: number, values: readonly unknown[], save: Save): string {
    const { plain } = this;
    let exact: Record<string, Json> | undefined;
    let objects: Record<string, Ids> | undefined;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const { name, isNumber, plot } = this.fields[i] as Field;
      if (isNumber && Number.isFinite(value) && !Object.is(value, -0)) plain[name] = value;
      else if (value === ABSENT) plain[name] = undefined;
      else {
        const { data, ids } = save(value, i, tick);
        if (ids.length > 0) {
          objects ??= {};
          objects[name] = ids;
        }
        plain[name] = plot?.show(data, this.schemas < MAX_SCHEMAS);
        if (plot?.grew) this.schemaIsStale = true;
        if (plain[name] === data) continue;
        exact ??= {};
        exact[name] = data;
      }
    }
    const text = `{"tick":${tick},"values":${JSON.stringify(plain)}`;
    return text + (exact ? asText("exact", exact) : "") + (objects ? asText("objects", objects) : "");
  }
}
