import { ABSENT, decodeValue, type Ids, isObject, reasonOf } from "@sd-logic/core/internal";
import { SEAL_LENGTH } from "../format/constants.js";
import { isFailure, type LoggedDimension, type LoggedTick } from "../format/header.js";
import { Decimals } from "./decimal.js";
import { Damage } from "./records.js";

type Fields = Record<string, unknown>;

const OPENING = Buffer.from('{"tick":');
const VALUES = Buffer.from(',"values":{');
const SEAL = Buffer.from(',"crc":"');
const [COMMA, BRACE] = [44, 125];

function hasAt(data: Buffer, at: number, text: Buffer): boolean {
  for (let i = 0; i < text.length; i++) if (data[at + i] !== text[i]) return false;
  return true;
}

/** Tells a tick from another program's message. Its channel need not be known, so a reader can start anywhere. */
export const isTick = (data: Buffer): boolean =>
  hasAt(data, 0, OPENING) && hasAt(data, data.length - SEAL_LENGTH, SEAL);

const decimals = new Decimals();

export function tickOf(data: Buffer): number {
  const tick = decimals.read(data, OPENING.length);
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
  /** The dimensions that are numbers, which lead a message's `values` in this order, each with its key. */
  private readonly numbers: readonly { readonly place: number; readonly key: Buffer }[];
  private readonly blank: readonly unknown[];

  constructor(dimensions: readonly LoggedDimension[]) {
    this.places = new Map(dimensions.map(({ name }, place) => [name, place]));
    this.numbers = dimensions.flatMap(({ name, kind, omitted }, place) =>
      kind === "number" && !omitted ? { place, key: Buffer.from(`${JSON.stringify(name)}:`) } : [],
    );
    this.blank = dimensions.map(() => ABSENT);
  }

  /** The tick in a message, with a value for each dimension. */
  parse(data: Buffer): LoggedTick {
    const tick = tickOf(data);
    try {
      if (!hasAt(data, decimals.end, VALUES)) throw new TypeError("it has no values");
      const values = this.blank.slice();
      const at = this.readNumbers(data, decimals.end + VALUES.length, values);
      if (data[at] === BRACE && at + 1 + SEAL_LENGTH === data.length) return { tick, values };
      return this.readRest(JSON.parse(`{"values":{${data.toString("utf8", at)}`), tick, values);
    } catch (error) {
      throw new Damage(`a message is not a tick (${reasonOf(error)})`);
    }
  }

  /** Reads the numbers that lead the values, and returns where they end. */
  private readNumbers(data: Buffer, start: number, values: unknown[]): number {
    let at = start;
    for (const { place, key } of this.numbers) {
      if (!hasAt(data, at, key)) continue;
      const value = decimals.read(data, at + key.length);
      if (Number.isNaN(value)) break;
      values[place] = value;
      at = data[decimals.end] === COMMA ? decimals.end + 1 : decimals.end;
    }
    return at;
  }

  /** Puts each of `fields` at its dimension's place. */
  private spread<T>(fields: Fields | undefined, into: T[], change: (field: unknown) => T): T[] {
    for (const name in fields) {
      const place = this.places.get(name);
      if (place !== undefined) into[place] = change(fields[name]);
    }
    return into;
  }

  private readRest(message: Fields, tick: number, values: unknown[]): LoggedTick {
    const failure = within(message.exactFailure) ?? message.failure;
    if (failure !== undefined && !isFailure(failure)) throw new TypeError("its failure has no message");
    this.spread(message.values as Fields, values, (value) => value);
    this.spread(within(message.exact), values, (data) => decodeValue(data));
    const numbered = within(message.objects);
    const objects = numbered && this.spread<Ids | undefined>(numbered, [], (ids) => ids as Ids);
    const { since, keyframe } = message as Pick<LoggedTick, "since" | "keyframe">;
    return { tick, values, failure, objects, since, keyframe };
  }
}
