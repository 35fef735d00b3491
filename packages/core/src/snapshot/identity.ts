// Which saved objects were one object. Logic may test that, as in `plan !== old`, so it is part of a machine's state.
// Each object gets a number, which is saved beside the value and leaves its encoding as it is.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { isObject } from "../errors/arguments.js";
import { decodeValue, liveForm } from "./decode.js";
import { encodeValue, type Json, savedForm } from "./encode.js";

/** The numbers of a value's objects, each after those within it, as runs: a first number, a count, and so on. */
export type Ids = readonly number[];

/** An encoded value, and the numbers of its objects. */
export interface Numbered {
  readonly data: Json;
  readonly ids: Ids;
}

/** Encodes a dimension's value, through its codec, and tells `note` of each object in the order of `Ids`. */
function visit(sd: AnySd, value: unknown, tick: number, note: (object: object, coded?: boolean) => void): Json {
  const data = encodeValue(savedForm(sd, value, tick), sd.name, tick, note);
  if (declarationOf(sd).codec && isObject(value)) note(value, true);
  return data;
}

/** Saves values. An object keeps its number for as long as it lives. */
export class Numbering {
  private readonly plain = new WeakMap<object, number>();
  /** What goes into a codec is counted apart, since the same object may come out of it too. */
  private readonly coded = new WeakMap<object, number>();
  private next = 0;
  /** Whether it has met any object twice. */
  repeats = false;

  save(sd: AnySd, value: unknown, tick: number): Numbered {
    const ids: number[] = [];
    let following = -1;
    const data = visit(sd, value, tick, (object, coded) => {
      const known = coded ? this.coded : this.plain;
      let id = known.get(object);
      if (id === undefined) {
        id = this.next++;
        known.set(object, id);
      } else this.repeats = true;
      if (id === following) (ids[ids.length - 1] as number)++;
      else ids.push(id, 1);
      following = id + 1;
    });
    return { data, ids };
  }
}

function* each(ids: Ids): Generator<number, undefined> {
  for (let run = 0; run < ids.length; run += 2)
    for (let i = 0; i < (ids[run + 1] as number); i++) yield (ids[run] as number) + i;
}

function isSameData(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return a === b;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSameData(item, b[i]));
  const [keys, others] = [Object.keys(a), Array.isArray(b) ? undefined : Object.keys(b)];
  return keys.length === others?.length && keys.every((key, i) => key === others[i] && isSameData(a[key], b[key]));
}

/** The fewest entries that are worth a sweep. */
const SWEEP = 4096;

/** Loads values, and gives one object for each number. It keeps none alive: what nobody holds, nobody can compare. */
export class Sharing {
  private readonly objects = new Map<number, WeakRef<object>>();
  private readonly encodings = new WeakMap<object, unknown>();
  private sweepAt = SWEEP;

  private keep(id: number, object: object, data: unknown): void {
    const { objects } = this;
    if (objects.size >= this.sweepAt) {
      for (const [old, ref] of objects) if (!ref.deref()) objects.delete(old);
      this.sweepAt = Math.max(SWEEP, 2 * objects.size);
    }
    objects.set(id, new WeakRef(object));
    this.encodings.set(object, data);
  }

  /** Without `sd`, it gives what a codec made as it is. */
  load(sd: AnySd | undefined, data: unknown, ids: Ids = []): unknown {
    const numbers = each(ids);
    const share = (object: object, encoding: unknown): object => {
      const id = numbers.next().value;
      if (id === undefined) return object;
      const known = this.objects.get(id)?.deref();
      // An object that was changed in place, such as a reused buffer, comes back as one for each content.
      if (known && isSameData(this.encodings.get(known), encoding)) return known;
      this.keep(id, object, encoding);
      return object;
    };
    const saved = decodeValue(data, 0, share);
    if (!sd || !declarationOf(sd).codec) return saved;
    const value = liveForm(sd, saved);
    return isObject(value) ? share(value, data) : value;
  }
}
