// Turns a message's bytes into a tick's values.
import { ABSENT, decodeValue, type Ids, isObject, reasonOf } from "@sd-logic/core/internal";
import { SEAL_LENGTH } from "../format/constants.js";
import { isFailure, type LoggedDimension, type LoggedTick } from "../format/header.js";
import { Damage } from "./records.js";

type Fields = Record<string, unknown>;

const PREFIX = Buffer.from('{"tick":');
const SEAL = Buffer.from(',"crc":"');

function hasAt(data: Buffer, at: number, text: Buffer): boolean {
  for (let i = 0; i < text.length; i++) if (data[at + i] !== text[i]) return false;
  return true;
}

/** Tells a tick from another program's message. Its channel need not be known, so a reader can start anywhere. */
export const isTick = (data: Buffer): boolean => hasAt(data, 0, PREFIX) && hasAt(data, data.length - SEAL_LENGTH, SEAL);

/** The number of the tick in a message, without parsing the rest. */
export function tickOf(data: Buffer): number {
  const tick = Number(data.toString("latin1", PREFIX.length, data.indexOf(",")) || Number.NaN);
  if (!Number.isSafeInteger(tick)) throw new Damage("a tick has no number");
  return tick;
}

/** A field that holds JSON as text. */
function within(text: unknown): Fields | undefined {
  if (text === undefined) return undefined;
  const fields: unknown = JSON.parse(text as string);
  if (!isObject(fields)) throw new TypeError("a field is not an object");
  return fields;
}

/** Reads the ticks of one log. */
export class TickParser {
  private readonly places: ReadonlyMap<string, number>;
  private readonly blank: readonly unknown[];

  constructor(dimensions: readonly LoggedDimension[]) {
    this.places = new Map(dimensions.map(({ name }, place) => [name, place]));
    this.blank = dimensions.map(() => ABSENT);
  }

  /** The tick in a message, with a value for each dimension. */
  parse(data: Buffer): LoggedTick {
    const tick = tickOf(data);
    try {
      return this.read(JSON.parse(data.toString()), tick);
    } catch (error) {
      throw new Damage(`a message is not a tick (${reasonOf(error)})`);
    }
  }

  /** Puts each of `fields` at its dimension's place. */
  private spread<T>(fields: Fields | undefined, into: T[], change: (field: unknown) => T): T[] {
    for (const name in fields) {
      const place = this.places.get(name);
      if (place !== undefined) into[place] = change(fields[name]);
    }
    return into;
  }

  private read(message: Fields, tick: number): LoggedTick {
    if (!isObject(message.values)) throw new TypeError("it has no values");
    const failure = within(message.exactFailure) ?? message.failure;
    if (failure !== undefined && !isFailure(failure)) throw new TypeError("its failure has no message");
    const values = this.spread(message.values, this.blank.slice(), (value) => value);
    this.spread(within(message.exact), values, (data) => decodeValue(data));
    const numbered = within(message.objects);
    const objects = numbered && this.spread<Ids | undefined>(numbered, [], (ids) => ids as Ids);
    const { since, keyframe } = message as Pick<LoggedTick, "since" | "keyframe">;
    return { tick, values, failure, objects, since, keyframe };
  }
}
