// Finds a simulator that keeps state outside the model, so that a case depends on those that ran before it.
import { isDeepStrictEqual } from "node:util";
import { type Column, type Engine, engineOf, planOfModel } from "@sd-logic/core/internal";
import { type Choices, choose } from "@sd-logic/verify/internal";
import type { SeqModel, StartOptions } from "sd-logic";
import { warn } from "./process-guards.js";
import { sensorsOf } from "./without-outputs.js";

/** How many ticks are compared. */
const TICKS = 200;

/** A simulator may fill one object again and again. */
function copyOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}

/** Compares what the inputs gave in a thread's first case with what they give when it is run again later. */
export class RepeatCheck {
  private first:
    | { readonly start: StartOptions; readonly choices: Choices | undefined; readonly readings: unknown[][] }
    | undefined;
  private cases = 0;

  /** Call it before each case. For the first, it gives the function to call after each of that case's ticks. */
  before(model: SeqModel, start: StartOptions, choices?: Choices): ((engine: Engine) => void) | undefined {
    const plan = planOfModel(model);
    const cases = this.cases++;
    // After 1, 2, 4… cases, which costs a long sweep next to nothing.
    if ((cases & (cases - 1)) !== 0) return undefined;
    const sensors = sensorsOf(plan);
    const inputs = plan.steps
      .filter(({ name }) => sensors.includes(name))
      .flatMap(({ name, results }) => results.map(({ sd }) => ({ name, column: plan.columns.get(sd.name) as Column })));
    const read = (engine: Engine): unknown[] =>
      inputs.map(({ column }) => copyOf(engine.valueAt(column, engine.tick - 1)));
    if (inputs.length === 0) return undefined;
    if (!this.first) {
      const readings: unknown[][] = [];
      this.first = { start, choices, readings };
      return (engine) => void (readings.length < TICKS && readings.push(read(engine)));
    }
    const machine = model.start(this.first.start);
    if (this.first.choices) choose(engineOf(machine), this.first.choices);
    for (const before of this.first.readings) {
      try {
        machine.tick();
      } catch {
        return this.tell(sensors.join(" or "));
      }
      const now = read(engineOf(machine));
      const changed = inputs.find((_, i) => !isDeepStrictEqual(now[i], before[i]));
      if (changed) return this.tell(changed.name);
    }
    return undefined;
  }

  private tell(input: string): undefined {
    warn(
      `the input ${input} gave other values when a case was run again, so a case depends on those before it and the results cannot be trusted. No start hook is called here. Keep the simulator's state in a dimension, or have it reset itself when clock.tick is 0.`,
    );
  }
}
