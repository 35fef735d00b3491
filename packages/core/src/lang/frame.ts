// A tick in progress, as steps see it: its values, its settings, and how it reports errors and warnings.
import { type Checks, checksOf } from "../dimension/checks.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { demand, demandFunction, demandMs, isObject } from "../errors/arguments.js";
import { reasonOf } from "../errors/reason.js";
import { type ErrorDetails, type Message, SdError } from "../errors/sd-error.js";
import type { Rsh } from "../state/rsh.js";
import { fingerprintOf } from "./fingerprint.js";
import { deepFreeze } from "./freeze.js";
import { type Rewindable, randomOf } from "./random.js";

/**
 * What a failed check does: throw, warn once, or not run at all. `"strict"` is `"safe"`, and also finds
 * `Impure_logic` and `Mutated_value`, for which it runs each node's logic twice.
 */
export type Safety = "safe" | "warnings" | "unsafe" | "strict";

/** The options that a model and a lone `execute` share. */
export interface TickOptions {
  /** `"safe"` by default. */
  readonly safety?: Safety | undefined;
  /** Hears each warning, such as a failed check under `"warnings"`. The default prints it with `console.warn`. */
  readonly onWarning?: ((warning: SdError) => void) | undefined;
  /** The logical length of a tick, which `clock` reports and `run` keeps to. 0 by default. */
  readonly periodMs?: number | undefined;
}

export interface Settings {
  readonly safety: Exclude<Safety, "strict">;
  /** Only with `"safe"`. */
  readonly strict: boolean;
  readonly onWarning: (warning: SdError) => void;
  readonly periodMs: number;
}

declare const console: { warn(text: string): void };

export function settingsOf({ safety = "safe", onWarning, periodMs = 0 }: TickOptions): Settings {
  const strict = safety === "strict";
  const known = strict || ["safe", "warnings", "unsafe"].includes(safety);
  demand(known, "safety", '"strict", "safe", "warnings" or "unsafe"', safety);
  demandFunction(onWarning, "onWarning", true);
  return {
    safety: strict ? "safe" : safety,
    strict,
    onWarning: onWarning ?? ((warning) => console.warn(warning.message)),
    periodMs: demandMs(periodMs, "periodMs"),
  };
}

export function demandSeed(seed: unknown = 0): number {
  demand(Number.isFinite(seed), "seed", "a finite number", seed);
  return seed as number;
}

/** What the library's own logic throws to fail a tick with a code of its choice. */
export interface Fault {
  "~message"(node: string, tick: number): Message;
}

/** A tick in progress. A machine keeps it in ring buffers, and a lone `execute` in an `Rsh`. */
export abstract class Frame {
  /** The tick's number, from 0. */
  tick: number;
  /** Differs for each try at a tick, so that random streams know when to start over. */
  attempt = 0;
  /** Under `"strict"`, how each stored object looked when it was stored. */
  readonly prints: WeakMap<object, unknown[]> = new WeakMap();
  /** A fork's copies of the model's fallbacks. */
  protected readonly copies: Map<unknown, unknown> = new Map();
  readonly #streams = new Map<string, Rewindable>();
  private readonly warned: Set<string>;
  #raised: unknown;

  /** A new frame, or one that carries on from `from`. */
  constructor(
    readonly settings: Settings,
    readonly seed: number,
    from?: Frame,
  ) {
    this.tick = from?.tick ?? 0;
    this.warned = new Set(from?.warned);
  }

  /** The value `ago` ticks back, or `ABSENT`. */
  abstract find(sd: AnySd, ago: number): unknown;
  /** How many past ticks may hold a value of `sd`. */
  abstract span(sd: AnySd): number;
  abstract rsh(): Rsh;

  /** The checks that a value of `sd` must pass. */
  checksOf(sd: AnySd): Checks {
    return checksOf([declarationOf(sd)]);
  }

  /** The value that stands for a fallback's in this frame. */
  own(value: unknown): unknown {
    return this.copies.get(value) ?? value;
  }

  random(name: string): Rewindable {
    let found = this.#streams.get(name);
    if (!found) {
      found = randomOf(this.seed, name, this);
      this.#streams.set(name, found);
    }
    return found;
  }

  /** Under `"safe"`, makes a value that outlives the tick read-only. */
  protect(value: unknown): unknown {
    if (this.settings.strict && isObject(value)) this.prints.set(value, fingerprintOf(value));
    return this.settings.safety === "safe" ? deepFreeze(value) : value;
  }

  /** Fails the tick. */
  raise(message: Message, details: ErrorDetails): never {
    this.rethrow(new SdError(message, { ...details, tick: this.tick }));
  }

  /** Fails the tick with an error that is complete as it is. */
  rethrow(error: SdError): never {
    this.#raised = error;
    throw error;
  }

  /** Reports a failed check as the safety level says. */
  report(message: Message, node: string, sd?: string): void {
    if (this.settings.safety === "safe") this.raise(message, { node, sd });
    this.warn(message, node, sd);
  }

  /** Warns, once for each code, node and dimension. */
  warn(message: Message, node: string, sd?: string): void {
    const id = JSON.stringify([message.split(":", 1), node, sd]);
    if (this.warned.has(id)) return;
    this.warned.add(id);
    this.settings.onWarning(new SdError(message, { node, sd, tick: this.tick }));
  }

  /** The error for whatever was thrown while `node` ran. */
  failure(thrown: unknown, node: string): SdError {
    if (thrown !== undefined && thrown === this.#raised) return thrown as SdError;
    const message = (thrown as Partial<Fault> | undefined)?.["~message"]?.(node, this.tick);
    if (message) return new SdError(message, { node, tick: this.tick });
    return new SdError(`Node_failed: ${node} threw on tick ${this.tick}: ${reasonOf(thrown)}`, {
      node,
      tick: this.tick,
      cause: thrown,
    });
  }
}

/** A frame that nodes can estimate into. */
export interface WritableFrame extends Frame {
  put(sd: AnySd, value: unknown): void;
}
