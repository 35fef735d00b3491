// The `until` option of `run`.
import { type AnyRead, hasRecipe, recipeOf, requirement } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { demand, describe } from "../errors/arguments.js";
import type { Refuse } from "../errors/refuse.js";
import { Frame } from "../lang/frame.js";
import { View } from "../lang/view.js";
import type { Node } from "../node/node.js";
import type { Rsh } from "../state/rsh.js";
import { enforce, problemsOf, wiringOf } from "../wiring/check.js";
import type { Nodes } from "../wiring/types/table.js";
import type { UnmetBy, UnmetMessage } from "../wiring/types/unmet.js";
import type { Engine } from "./engine.js";
import type { Column } from "./plan.js";

/** A boolean lang, or a boolean dimension. */
export interface AnyUntil {
  readonly "~value": boolean;
  readonly "~reads": AnyRead;
}

/** The parameter type for a run's `until`: `Until`, if the nodes `L` estimate all that it reads. */
export type CheckedUntil<L extends Nodes, Until extends AnyUntil> = number extends L["length"]
  ? Until
  : Refuse<UnmetMessage<L[number], Node<"until", [], []>, UnmetBy<L[number], Until["~reads"]["~sd"], string>>, Until>;

/** The last finished tick, as `until` sees it. It has rings of its own, since it may look further back than the model keeps. */
class Watcher extends Frame {
  readonly #engine: Engine;
  readonly #rings = new Map<string, { column: Column; values: unknown[] }>();
  #copied = 0;

  constructor(engine: Engine, depths: Iterable<{ sd: AnySd; ago: number }>) {
    super(engine.settings, engine.seed);
    this.#engine = engine;
    for (const { sd, ago } of depths) {
      const column = engine.plan.columns.get(sd.name);
      if (!column || ago < (this.#rings.get(sd.name)?.values.length ?? 0)) continue;
      this.#rings.set(sd.name, { column, values: new Array<unknown>(ago + 1).fill(ABSENT) });
    }
  }

  /** Copies the ticks that have finished since the last call. */
  catchUp(): void {
    const engine = this.#engine;
    for (const { column, values } of this.#rings.values()) {
      for (let tick = Math.max(this.#copied, engine.tick - values.length); tick < engine.tick; tick++) {
        values[tick % values.length] = engine.valueAt(column, tick);
      }
    }
    this.#copied = engine.tick;
    this.tick = Math.max(0, engine.tick - 1);
    this.attempt++;
  }

  find(sd: AnySd, ago: number): unknown {
    const values = this.#rings.get(sd.name)?.values;
    return values && ago <= this.tick ? values[(this.tick - ago) % values.length] : ABSENT;
  }

  span(): number {
    return this.tick;
  }

  rsh(): Rsh {
    return this.#engine.historyAt(this.tick);
  }
}

/** Checks `until` against the model, and returns the test to make after each tick. */
export function watch(engine: Engine, nodes: Nodes, until: unknown): () => boolean {
  demand(hasRecipe(until), "until", "a lang that gives a boolean", until);
  const recipe = recipeOf(until);
  const last = { name: "until", requires: [requirement<never>("until", recipe)], estimates: [] };
  const supplies = nodes.map((node) => ({ ...wiringOf(node), reads: [] }));
  const problems = problemsOf([...supplies, wiringOf(last)]);
  enforce(
    problems.filter(({ node, code }) => node === "until" && code !== "Duplicate_node"),
    engine.settings,
  );
  const watcher = new Watcher(engine, recipe.reads);
  const view = new View(watcher, "until");
  watcher.catchUp();
  return () => {
    watcher.catchUp();
    try {
      const done = recipe.get(view);
      if (typeof done === "boolean") return done;
      return watcher.raise(`Invalid_value: until gives ${describe(done)}. Return true or false.`, { node: "until" });
    } catch (thrown) {
      throw watcher.failure(thrown, "until");
    }
  };
}
