import { type AnySd, nameOf, type Sd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { demandOptions, demandWhole, MAX_DEPTH } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { byName, type PerSd } from "./per-sd.js";
import { type Binding, demandRs, Rs, stateOf } from "./rs.js";
import { extend, lookBack, type Track } from "./track.js";

/** Lengths count states, the current one included. */
export interface RshOptions {
  readonly sdLengths?: PerSd | undefined;
  /** Other dimensions are kept for the largest of this (default 1) and `sdLengths`. */
  readonly minDefaultLength?: number | undefined;
  /** Other dimensions are kept for exactly this, even if `sdLengths` has a larger one. */
  readonly defaultLength?: number | undefined;
}

/** An immutable history of states. State 0 is the current one, and state 1 the one before. */
export interface Rsh {
  /** The number of the current state's tick: 0 at first, and one more for each added state. */
  readonly tick: number;
  /** How many states it holds. */
  length(): number;
  /** The length kept for a dimension that has none of its own. */
  defaultLength(): number;
  currState(): Rs;
  /** The state `ago` ticks back, or `undefined` if the history is shorter. */
  nthState(ago: number): Rs | undefined;
  /** Begins a new tick with `state`. */
  addState(state: Rs): Rsh;
  addEmptyState(): Rsh;
  /** `Rs.use` on the current state. */
  use(state: Rs, toUse?: Iterable<AnySd>): Rsh;
  /** `Rs.useExtras` on the current state. */
  useExtras(state: Rs): Rsh;
  find<T>(sd: Sd<string, T>): T | undefined;
  findExn<T>(sd: Sd<string, T>): T;
  mem(sd: AnySd): boolean;
  findPast<T>(ago: number, sd: Sd<string, T>): T | undefined;
  /** Throws `Sd_not_found` if there is no such value. */
  findPastExn<T>(ago: number, sd: Sd<string, T>): T;
  /** Gives `fallback` if there is no such value. */
  findPastDef<T>(ago: number, sd: Sd<string, T>, fallback: NoInfer<T>): T;
  /** Gives the oldest value if the dimension's history is shorter than `ago`. */
  findPastLastDef<T>(ago: number, sd: Sd<string, T>): T | undefined;
  /** Whether that state has a value for `sd`, or `undefined` if the history is shorter. */
  memPast(ago: number, sd: AnySd): boolean | undefined;
  /** Each state on a line, newest first. */
  toString(): string;
}

export interface Lengths {
  readonly own: ReadonlyMap<string, number>;
  readonly rest: number;
  readonly longest: number;
}

export const lengthsOf = (own: ReadonlyMap<string, number>, rest: number): Lengths => ({
  own,
  rest,
  longest: [...own.values()].reduce((a, b) => Math.max(a, b), rest),
});

export class History implements Rsh {
  constructor(
    private readonly lengths: Lengths,
    readonly tick: number,
    private readonly current: Rs,
    private readonly tracks: ReadonlyMap<string, Track>,
  ) {
    Object.freeze(this);
  }

  /** How many states of a dimension it can hold. */
  lengthOf(name: string): number {
    return this.lengths.own.get(name) ?? this.lengths.rest;
  }

  /** How many past ticks may hold a value of `sd`. */
  span(sd: AnySd): number {
    return Math.min(this.tracks.get(sd.name)?.end ?? 0, this.lengthOf(sd.name) - 1);
  }

  /** The value `ago` ticks back, or `ABSENT`. */
  at(ago: number, sd: AnySd): unknown {
    const name = nameOf(sd);
    if (demandWhole(ago, "ago") === 0) return this.mem(sd) ? this.find(sd) : ABSENT;
    return ago < this.lengthOf(name) ? lookBack(this.tracks.get(name), ago) : ABSENT;
  }

  length(): number {
    return Math.min(this.tick + 1, this.lengths.longest);
  }

  defaultLength(): number {
    return this.lengths.rest;
  }

  currState(): Rs {
    return this.current;
  }

  nthState(ago: number): Rs | undefined {
    if (demandWhole(ago, "ago") === 0) return this.current;
    if (ago >= this.length()) return undefined;
    const bindings = Array.from(this.tracks.values(), ({ sd }): Binding => [sd, this.at(ago, sd)]);
    return stateOf(bindings.filter(([, value]) => value !== ABSENT));
  }

  addState(state: Rs): History {
    const tracks = new Map(this.tracks);
    for (const sd of this.current.keys()) if (!tracks.has(sd.name)) tracks.set(sd.name, { sd, log: [], end: 0 });
    for (const [name, track] of tracks) tracks.set(name, extend(track, this.at(0, track.sd), this.lengthOf(name) - 1));
    return new History(this.lengths, this.tick + 1, demandRs(state), tracks);
  }

  addEmptyState(): History {
    return this.addState(Rs.empty);
  }

  use(state: Rs, toUse?: Iterable<AnySd>): History {
    return new History(this.lengths, this.tick, this.current.use(state, toUse), this.tracks);
  }

  useExtras(state: Rs): History {
    return this.use(this.current.useExtras(state));
  }

  find<T>(sd: Sd<string, T>): T | undefined {
    return this.current.find(sd);
  }

  findExn<T>(sd: Sd<string, T>): T {
    return this.current.findExn(sd);
  }

  mem(sd: AnySd): boolean {
    return this.current.mem(sd);
  }

  findPast<T>(ago: number, sd: Sd<string, T>): T | undefined {
    return this.findPastDef<T | undefined>(ago, sd, undefined);
  }

  findPastExn<T>(ago: number, sd: Sd<string, T>): T {
    const value = this.at(ago, sd);
    if (value !== ABSENT) return value as T;
    throw new SdError(`Sd_not_found: this history has no "${sd.name}" ${ago} ticks back. Keep more, or use findPast.`, {
      sd: sd.name,
    });
  }

  findPastDef<T>(ago: number, sd: Sd<string, T>, fallback: T): T {
    const value = this.at(ago, sd);
    return value === ABSENT ? fallback : (value as T);
  }

  findPastLastDef<T>(ago: number, sd: Sd<string, T>): T | undefined {
    if (this.at(ago, sd) !== ABSENT) return this.findPast(ago, sd);
    let back = Math.min(ago, this.span(sd));
    while (back > 0 && this.at(back, sd) === ABSENT) back--;
    return this.findPast(back, sd);
  }

  memPast(ago: number, sd: AnySd): boolean | undefined {
    const bound = this.at(ago, sd) !== ABSENT;
    return ago < this.length() ? bound : undefined;
  }

  toString(): string {
    return Array.from({ length: this.length() }, (_, ago) => String(this.nthState(ago))).join("\n");
  }
}

const demandLength = (value: unknown, what: string): number => demandWhole(value, what, 1, MAX_DEPTH + 1);

export const Rsh: {
  /** A history of one empty state. */
  create(options?: RshOptions): Rsh;
} = {
  create(options = {}) {
    demandOptions(options, "the options of Rsh.create", "sdLengths, minDefaultLength, defaultLength");
    const { sdLengths = [], minDefaultLength = 1, defaultLength } = options;
    const own = byName(sdLengths, "sdLengths", demandLength);
    const largest = lengthsOf(own, demandLength(minDefaultLength, "minDefaultLength")).longest;
    const rest =
      defaultLength === undefined
        ? largest
        : demandWhole(defaultLength, "defaultLength", minDefaultLength, MAX_DEPTH + 1);
    return new History(lengthsOf(own, rest), 0, Rs.empty, new Map());
  },
};
