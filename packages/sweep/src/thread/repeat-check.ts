// Finds a simulator that keeps state outside the model, so that a case depends on those that ran before it.
import { isDeepStrictEqual } from "node:util";
import { type Column, type Engine, engineOf } from "@sd-logic/core/internal";
import { type Choices, choose } from "@sd-logic/verify/internal";
import type { SeqModel, StartOptions } from "sd-logic";
import { warn } from "./process-guards.js";
import { sensorsOf } from "./without-outputs.js";

/** How many ticks are compared. */
const TICKS = 200;

type Reading = readonly [input: string, value: unknown];

/** A simulator may fill one object again and again. */
function copyOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}

/** What the inputs that read the world gave on the tick that has just finished. */
function readingsOf(engine: Engine): Reading[] {
  const { plan } = engine;
  const sensors = sensorsOf(plan);
  return plan.steps
    .filter(({ name }) => sensors.includes(name))
    .flatMap(({ name, results }) =>
      results.map(
        ({ sd }): Reading => [name, copyOf(engine.valueAt(plan.columns.get(sd.name) as Column, engine.tick - 1))],
      ),
    );
}

function noteReadings(engine: Engine, ticks: Reading[][]): void {
  const ticked = (): void => void (ticks.length < TICKS && ticks.push(readingsOf(engine)));
  engine.observers = [...engine.observers, { ticked, failed() {} }];
}

/** Compares what the inputs gave in a thread's first case with what they give when it is run again later. */
export class RepeatCheck {
  private first: { start: StartOptions; choices: Choices | undefined; ticks: Reading[][] } | undefined;
  private batches = 0;

  /** Call it as each case starts. */
  watch(engine: Engine, start: StartOptions): void {
    if (this.first || sensorsOf(engine.plan).length === 0) return;
    this.first = { start, choices: engine.choices, ticks: [] };
    noteReadings(engine, this.first.ticks);
  }

  /** Call it after each batch. It acts after 1, 2, 4… of those, which costs a long sweep next to nothing. */
  async check(model: SeqModel): Promise<void> {
    const { first } = this;
    if (!first?.ticks[0] || (++this.batches & (this.batches - 1)) !== 0) return;
    const machine = model.start(first.start);
    const again: Reading[][] = [];
    if (first.choices) choose(engineOf(machine), first.choices);
    noteReadings(engineOf(machine), again);
    // A tick that fails this time leaves readings out, which counts as a change.
    await machine.run({ ticks: first.ticks.length, minMs: 0 }).catch(() => {});
    const now = again.flat();
    const [input] = first.ticks.flat().find((reading, i) => !isDeepStrictEqual(reading, now[i])) ?? [];
    if (input !== undefined)
      warn(
        `the input ${input} gave other values when a case was run again, so a case depends on those before it and the results cannot be trusted. No start hook is called here. Keep the simulator's state in a dimension, or have it reset itself when clock.tick is 0.`,
      );
  }
}
