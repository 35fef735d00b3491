// A log as users read it from code.
import {
  ABSENT,
  demand,
  demandFunction,
  demandOptions,
  demandWhole,
  encodeValue,
  isSd,
  liveForm,
  nearest,
  Sharing,
} from "@sd-logic/core/internal";
import { type AnySd, SdError } from "sd-logic";
import { invalidLog } from "./errors.js";
import type { LoggedTick } from "./format/header.js";
import { type MemberDimension, memberNamed } from "./format/members.js";
import { demandPath, type Path } from "./path.js";
import { type LogEnd, type LogReader, openLog as openReader, type TickRange } from "./read/log-reader.js";
import { demandRange, demandWithin } from "./read/range.js";

/** One finished tick of a log. */
export interface LogTick {
  readonly tick: number;
  /** By name, each dimension that had a value. No codec has decoded them. */
  readonly values: Readonly<Record<string, unknown>>;
}

/** An open log. Iterating it gives each finished tick in turn, in flat memory. */
export interface Log extends AsyncIterable<LogTick> {
  /** The dimensions and parameters that it holds. `kind` is `"number"`, `"boolean"`, `"string"`, `"codec"` or `"other"`. */
  readonly dimensions: readonly { readonly name: string; readonly kind: string; readonly unit: string | undefined }[];
  readonly periodMs: number;
  /** The number of its first tick: 0, unless the recording began on a machine that had already run. */
  readonly firstTick: number;
  /** How many finished ticks it holds. */
  readonly ticks: number;
  /** The message of the error, if the run ended in a tick that failed. */
  readonly failure: string | undefined;
  /** A dimension's value on a tick. It rejects with `Sd_not_found` if there was none. A name in its place skips the codec, and may be a member's: `fleet[r7]/pose`. */
  get<T = unknown>(sd: { readonly name: string; readonly "~value": T } | string, tick: number): Promise<T>;
  /** Its values on the finished ticks `from` to `to`, both included, with `undefined` where there was none. */
  series<T = unknown>(
    sd: { readonly name: string; readonly "~value": T } | string,
    range?: { readonly from?: number | undefined; readonly to?: number | undefined },
  ): Promise<(T | undefined)[]>;
  /** Frees the file. */
  close(): Promise<void>;
}

/** Gives one dimension's value in each tick of one reading, or `ABSENT`. */
type Pick = (entry: LoggedTick) => unknown;

const pickOf =
  (name: string, place: number, sharing: Sharing, sd?: AnySd): Pick =>
  ({ tick, values, objects }) => {
    const value = values[place];
    const asItIs = value === ABSENT || !(sd || objects?.[place]);
    return asItIs ? value : sharing.load(sd, encodeValue(value, name, tick), objects?.[place]);
  };

const memberPickOf =
  (dimension: MemberDimension, sd: AnySd | undefined): Pick =>
  ({ values }) => {
    const value = dimension.valueIn(values);
    return sd && value !== ABSENT ? liveForm(sd, value) : value;
  };

function logOf(reader: LogReader, end: LogEnd): Log {
  const { path, header } = reader;
  const held = header.dimensions.flatMap(({ name, kind, unit, omitted, internal }, place) =>
    omitted || internal ? [] : { name, kind, unit, place },
  );

  function find(sd: unknown): [name: string, pick: Pick] {
    demand(typeof sd === "string" || isSd(sd), "the dimension to read", "made by sd(), or a name", sd);
    const name = typeof sd === "string" ? sd : sd.name;
    const codec = ({ kind }: { kind: string }): AnySd | undefined =>
      kind === "codec" && typeof sd !== "string" ? sd : undefined;
    const found = held.find((dimension) => dimension.name === name);
    if (found) return [name, pickOf(name, found.place, new Sharing(), codec(found))];
    const members = memberNamed(header, name)?.dimensions.filter(({ internal, omitted }) => !internal && !omitted);
    const own = members?.find((dimension) => dimension.name === name);
    if (own) return [name, memberPickOf(own, codec(own))];
    const names = (members ?? held).map((dimension) => dimension.name);
    const omitted = header.dimensions.some((dimension) => dimension.name === name && !dimension.internal);
    const hint = omitted ? " It was omitted." : names.length > 0 ? ` Did you mean "${nearest(name, names)}"?` : "";
    throw new SdError(`Sd_not_found: ${path} holds no "${name}".${hint}`, { sd: name });
  }

  return {
    dimensions: held.map(({ name, kind, unit }) => ({ name, kind, unit })),
    periodMs: header.periodMs,
    firstTick: header.firstTick,
    ticks: end.ticks - header.firstTick,
    failure: end.failure?.message,
    async get<T>(sd: unknown, tick: number): Promise<T> {
      const [name, pick] = find(sd);
      const range = { from: demandWhole(tick, "the tick"), to: tick };
      await demandWithin(reader, range);
      for await (const entry of reader.ticks(range)) {
        const value = pick(entry);
        if (value !== ABSENT) return value as T;
      }
      throw new SdError(`Sd_not_found: ${path} has no value of "${name}" on tick ${tick}.`, { sd: name, tick });
    },
    async series<T>(sd: unknown, range: TickRange = {}): Promise<(T | undefined)[]> {
      const [, pick] = find(sd);
      demandOptions(range, "the range of a series", "from, to");
      demandRange(range);
      await demandWithin(reader, range);
      const values: (T | undefined)[] = [];
      for await (const entry of reader.ticks(range)) {
        const value = pick(entry);
        if (!entry.failure) values.push(value === ABSENT ? undefined : (value as T));
      }
      return values;
    },
    async *[Symbol.asyncIterator]() {
      const sharing = new Sharing();
      const picks = held.map(({ name, place }) => [name, pickOf(name, place, sharing)] as const);
      for await (const entry of reader.ticks()) {
        const values = picks.map(([name, pick]) => [name, pick(entry)]).filter(([, value]) => value !== ABSENT);
        if (!entry.failure) yield { tick: entry.tick, values: Object.fromEntries(values) };
      }
    },
    close: () => reader.close(),
  };
}

/**
 * Opens a log for reading, with no need of its model. Anything but a log is `Invalid_log`, as is damage, once a read
 * meets it. `onWarning` hears that the log is cut short; the default prints that with `console.warn`.
 */
export async function openLog(
  path: Path,
  options: { readonly onWarning?: ((message: string) => void) | undefined } = {},
): Promise<Log> {
  demandOptions(options, "the options of openLog", "onWarning");
  const { onWarning = console.warn } = options;
  demandFunction(onWarning, "onWarning");
  const reader = await openReader(demandPath(path, "the log to open"));
  try {
    const end = await reader.end();
    if (end.damage && end.ticks === reader.header.firstTick) throw invalidLog(end.damage);
    for (const warning of [...(end.warnings ?? []), ...(end.damage ? [end.damage] : [])]) onWarning(warning);
    return logOf(reader, end);
  } catch (error) {
    await reader.close();
    throw error;
  }
}
