import { type Recipe, type Requirement, requirement } from "../dimension/requirement.js";
import { demandOptions, demandWhole } from "../errors/arguments.js";
import type { Engine, Observer } from "../machine/engine.js";
import { readerOf } from "./reader.js";

/** A bridge that keeps what was pushed since a tick last took it. */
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

/**
 * Bridges a source of which every item matters. In an input's `requires` it gives `{ items, dropped }`:
 * the newest `capacity` items in order, and how many older ones did not fit. A failed tick puts them back.
 */
export function queue<T>(options: { readonly capacity: number }): Queue<T> {
  demandOptions(options, "the options of queue", "capacity");
  const capacity = demandWhole(options.capacity, "a queue's capacity", 1);
  let waiting: T[] = [];
  let dropped = 0;
  /** What the tick in progress has taken. */
  let taken: Queue<T>["~value"] | undefined;

  function trim(): void {
    dropped += waiting.splice(0, waiting.length - capacity).length;
  }

  function push(item: T): void {
    // Trimming in bulk keeps a push cheap however large the capacity.
    if (waiting.push(item) >= 2 * capacity) trim();
  }

  function take(engine: Engine | undefined): Queue<T>["~value"] {
    trim();
    const batch = { items: waiting, dropped };
    waiting = [];
    dropped = 0;
    if (!engine) return batch;
    taken = batch;
    onOutcome(engine, (finished) => {
      taken = undefined;
      if (finished) return;
      waiting = [...batch.items, ...waiting];
      dropped += batch.dropped;
    });
    return batch;
  }

  const recipe: Recipe = {
    reads: [],
    get(source) {
      const engine = readerOf(source);
      const batch = taken ?? take(engine);
      // The reader may sort or empty its list, and then fail.
      return { items: [...batch.items], dropped: batch.dropped };
    },
  };
  return requirement("queue", recipe, { push });
}
