import { type Recipe, type Requirement, requirement } from "../dimension/requirement.js";
import { demandOptions, demandWhole } from "../errors/arguments.js";
import type { View } from "../lang/view.js";
import type { Engine, Observer } from "../machine/engine.js";
import type { Plan } from "../machine/plan.js";
import type { Step } from "../node/step.js";
import { Backlog, type Batch } from "./backlog.js";
import { inputEngineOf } from "./input-engine.js";
import { readersOf } from "./readers.js";

/** A bridge that keeps what was pushed since each of its readers last read it. */
export interface Queue<T> extends Requirement<"queue", { readonly items: T[]; readonly dropped: number }> {
  /** Adds an item. It needs no `this`, so it can be a listener as it is. */
  readonly push: (item: T) => void;
}

/** Tells `listener` whether the tick in progress finishes. */
function onOutcome(engine: Engine, listener: (finished: boolean) => void): void {
  function settle(finished: boolean): void {
    engine.observers = engine.observers.filter((other) => other !== observer);
    listener(finished);
  }
  const observer: Observer = { ticked: () => settle(true), failed: () => settle(false) };
  // First in line, so that it hears even if another observer throws.
  engine.observers = [observer, ...engine.observers];
}

/** One model's readers of a queue, and for each what the others have taken since its last turn. */
interface Readers<T> {
  readonly readers: ReadonlyMap<Step, readonly Step[]>;
  readonly owed: Map<Step, Backlog<T>>;
}

/**
 * Bridges a source of which every item matters. In an input's `requires` it gives `{ items, dropped }`:
 * the newest `capacity` items in order, and how many older ones did not fit. A failed tick puts them back.
 * Inputs that read it at different rates each get every item.
 */
export function queue<T>(options: { readonly capacity: number }): Queue<T> {
  demandOptions(options, "the options of queue", "capacity");
  const capacity = demandWhole(options.capacity, "a queue's capacity", 1);
  const empty = (): Backlog<T> => new Backlog(capacity);
  const byPlan = new WeakMap<Plan, Readers<T>>();
  let waiting = empty();
  /** What the tick in progress has taken, and the steps that have read it. */
  let taken: { readonly batch: Batch<T>; readonly by: Set<Step> } | undefined;

  function readersIn(plan: Plan): Readers<T> {
    const known = byPlan.get(plan) ?? { readers: readersOf(plan, recipe), owed: new Map() };
    byPlan.set(plan, known);
    return known;
  }

  function take(): Batch<T> {
    const batch = waiting.batch();
    waiting = empty();
    return batch;
  }

  function takeFor(engine: Engine): NonNullable<typeof taken> {
    const [batch, by] = [take(), new Set<Step>()];
    onOutcome(engine, (finished) => {
      taken = undefined;
      if (!finished) {
        waiting = empty().add(batch).add(waiting.batch());
        return;
      }
      const { readers, owed } = readersIn(engine.plan);
      for (const [reader, alternatives] of readers) {
        if (alternatives.some((step) => by.has(step))) owed.delete(reader);
        else owed.set(reader, (owed.get(reader) ?? empty()).add(batch));
      }
    });
    return { batch, by };
  }

  const recipe: Recipe = {
    reads: [],
    get(source: View) {
      const engine = inputEngineOf(source);
      if (!engine)
        return empty()
          .add(taken?.batch ?? take())
          .batch();
      const step = engine.plan.steps[engine.at] as Step;
      taken ??= takeFor(engine);
      taken.by.add(step);
      // A list of its own, since the reader may sort or empty it, and then fail.
      return empty().add(readersIn(engine.plan).owed.get(step)?.batch()).add(taken.batch).batch();
    },
  };
  return requirement("queue", recipe, { push: (item: T) => waiting.push(item) });
}
