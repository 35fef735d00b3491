import { type AnySd, nameOf, type Sd } from "../dimension/sd.js";
import { demand } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";

export type Binding = readonly [sd: AnySd, value: unknown];

/** One tick's state: an immutable map from dimensions to values. Start from `Rs.empty`. */
export interface Rs {
  /** The value of `sd`, or `undefined` if it has none. */
  find<T>(sd: Sd<string, T>): T | undefined;
  /** The value of `sd`. Throws `Sd_not_found` if it has none. */
  findExn<T>(sd: Sd<string, T>): T;
  /** Whether `sd` has a value, even `undefined`. */
  mem(sd: AnySd): boolean;
  set<T>(sd: Sd<string, T>, value: NoInfer<T>): Rs;
  remove(sd: AnySd): Rs;
  /** The dimensions that have values. */
  keys(): AnySd[];
  /** Takes `other`'s values over this state's: all of them, or those of `toUse`. */
  use(other: Rs, toUse?: Iterable<AnySd>): Rs;
  /** Takes `other`'s values only where this state has none. */
  useExtras(other: Rs): Rs;
  /** Keeps only the given dimensions. */
  trimTo(sds: Iterable<AnySd>): Rs;
  /** Every name and value, each written by its dimension's `show`. */
  toString(): string;
}

// By shape, since the state may come from the other build of the library.
export function demandRs(value: Rs): Rs {
  demand(typeof value?.trimTo === "function", "a state", "an Rs", value);
  return value;
}

const bindingsOf = (rs: Rs): Binding[] =>
  demandRs(rs)
    .keys()
    .map((sd) => [sd, rs.find(sd)]);

class State implements Rs {
  private readonly bindings = new Map<string, Binding>();

  constructor(bindings: Iterable<Binding>) {
    for (const binding of bindings) this.bindings.set(nameOf(binding[0]), binding);
    Object.freeze(this);
  }

  find<T>(sd: Sd<string, T>): T | undefined {
    return this.bindings.get(nameOf(sd))?.[1] as T | undefined;
  }

  findExn<T>(sd: Sd<string, T>): T {
    if (this.mem(sd)) return this.find(sd) as T;
    throw new SdError(`Sd_not_found: this state has no "${sd.name}". Test with mem first, or use find.`, {
      sd: sd.name,
    });
  }

  mem(sd: AnySd): boolean {
    return this.bindings.has(nameOf(sd));
  }

  set(sd: AnySd, value: unknown): Rs {
    return new State([...this.bindings.values(), [sd, value]]);
  }

  remove(sd: AnySd): Rs {
    const name = nameOf(sd);
    return new State(bindingsOf(this).filter(([kept]) => kept.name !== name));
  }

  keys(): AnySd[] {
    return Array.from(this.bindings.values(), ([sd]) => sd);
  }

  use(other: Rs, toUse?: Iterable<AnySd>): Rs {
    return new State([...this.bindings.values(), ...bindingsOf(toUse ? demandRs(other).trimTo(toUse) : other)]);
  }

  useExtras(other: Rs): Rs {
    return new State([...this.bindings.values(), ...bindingsOf(other).filter(([sd]) => !this.mem(sd))]);
  }

  trimTo(sds: Iterable<AnySd>): Rs {
    const names = new Set(Array.from(sds, nameOf));
    return new State(bindingsOf(this).filter(([sd]) => names.has(sd.name)));
  }

  toString(): string {
    return `{${bindingsOf(this)
      .map(([sd, value]) => `${sd.name}: ${sd.show(value)}`)
      .join(", ")}}`;
  }
}

export const Rs: { readonly empty: Rs } = { empty: new State([]) };

export const stateOf = (bindings: Iterable<Binding>): Rs => new State(bindings);
