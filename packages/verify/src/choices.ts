// A `vary` as a search sees it: spans of time, and one number to choose for each.
import { type Engine, type Plan, randomOf, type Variation } from "@sd-logic/core/internal";
import { SLACK } from "./monitor.js";

/** By the full name of each `vary`, and then by span: a value in its range, or the index of one of its options. */
export type Choices = NonNullable<Engine["choices"]>;

/** A `vary` where it stands in a model. Its spans count from the model's tick 0, within a state too. */
export interface Vary extends Variation {
  readonly name: string;
  /** The name of its output. */
  readonly sd: string;
  spanAt(tick: number): number;
  /** The first tick of a span. */
  startOf(span: number): number;
}

export function varyOf(name: string, sd: string, variation: Variation, periodMs: number): Vary {
  const { everyMs } = variation;
  const ticks = everyMs === undefined ? Infinity : Math.max(1, everyMs / periodMs);
  return {
    ...variation,
    name,
    sd,
    spanAt: (tick) => Math.floor((tick + SLACK * (tick + 1)) / ticks),
    startOf: (span) => (span === 0 ? 0 : Math.ceil((span * ticks - SLACK) / (1 + SLACK))),
  };
}

/** One that stands in several cases of a `choose` is listed once. */
export function variesOf({ steps, settings }: Plan): Vary[] {
  const varies = new Map<string, Vary>();
  for (const { name, vary, results } of steps)
    if (vary) varies.set(name, varyOf(name, results[0]?.sd.name as string, vary, settings.periodMs));
  return [...varies.values()];
}

/** The choice that a seed makes. Logs of seeded runs depend on these exact numbers. */
export function drawnChoice({ name, range, options = [] }: Vary, seed: number, span: number): number {
  const random = randomOf(seed, name, { tick: span, attempt: 0 });
  return range ? random.range(...range) : Math.floor(random.next() * options.length);
}

/** Replaces the seed's choices from the next tick on, in the engine and in its later forks. The arrays are not copied. */
export function choose(engine: Engine, choices: Choices): void {
  engine.choices = choices;
}
