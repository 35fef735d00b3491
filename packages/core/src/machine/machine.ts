import { declarationOf, nameOf, type Param, type Sd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { demandWhole } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { AnyNode } from "../node/node.js";
import type { Rsh } from "../state/rsh.js";
import { Engine } from "./engine.js";
import type { SeqModel } from "./model.js";
import type { Overrun } from "./pace.js";
import { setParams } from "./params.js";
import { type RunOptions, run } from "./run.js";
import type { AnyUntil, CheckedUntil } from "./until.js";

/** A model in motion: all its state, between two ticks. */
export interface Machine<L extends readonly AnyNode[] = readonly AnyNode[]> {
  readonly model: SeqModel<L>;
  readonly seed: number;
  /** How many ticks have finished. */
  readonly ticks: number;
  /** How many ticks of its runs ended after the next was due. */
  readonly overruns: number;
  readonly lastOverrun: Overrun | undefined;
  /** Runs one tick. If it throws, the machine is as it was before, and each `failSafe` has been called. It calls no start or stop hook. */
  tick(): void;
  /** The value `ago` ticks before the last finished one. Throws `Sd_not_found` if that is not kept. */
  get<T>(sd: Sd<string, T>, ago?: number): T;
  /** Gives a parameter a new value from the next tick on. One out of its range is `Invalid_argument`. */
  set<T>(param: Param<string, T>, value: NoInfer<T>): void;
  /** All that is kept, with the last finished tick as the current state. */
  history(): Rsh;
  /** An independent copy. It shares the model's inputs and outputs. */
  fork(): Machine<L>;
  /** Runs the start hooks, then ticks until an option says stop, then runs the stop hooks. */
  run<Self extends { readonly model: { readonly nodes: readonly AnyNode[] } }, Until extends AnyUntil = never>(
    this: Self,
    options?: RunOptions<CheckedUntil<Self["model"]["nodes"], Until>>,
  ): Promise<Machine<L>>;
}

class Running {
  overruns = 0;
  lastOverrun: Overrun | undefined;
  declare readonly "~engine": Engine;

  constructor(
    readonly model: SeqModel,
    engine: Engine,
  ) {
    // Printing a machine should not print its rings.
    Object.defineProperty(this, "~engine", { value: engine });
  }

  get seed(): number {
    return this["~engine"].seed;
  }

  get ticks(): number {
    return this["~engine"].tick;
  }

  tick(): void {
    const engine = this["~engine"];
    try {
      engine.advance(false);
    } catch (error) {
      // A call from inside a node leaves this to the tick around it.
      if (engine.at < 0) engine.plan.steps.find((step) => step.hooks?.failSafe)?.hooks?.failSafe?.trip(engine);
      throw error;
    }
  }

  get<T>(sd: Sd<string, T>, ago = 0): T {
    const engine = this["~engine"];
    const name = nameOf(sd);
    const value = engine.find(sd, demandWhole(ago, "ago") + 1);
    if (value !== ABSENT) return value as T;
    const column = engine.plan.columns.get(name);
    const param = column && declarationOf(column.sd).param;
    if (param && engine.tick + ago === 0) return (engine.params.get(name) ?? param.value) as T;
    const depth = column?.depth;
    let why = "its node did not run then, or gave it no value";
    if (depth === undefined) why = "no node of this model estimates it";
    else if (ago > depth) why = `the model keeps only ${depth}. Ask for more with the keep option`;
    else if (ago >= engine.tick) why = `only ${engine.tick} ticks have finished`;
    throw new SdError(`Sd_not_found: there is no "${name}"${ago > 0 ? ` ${ago} ticks back` : ""}: ${why}.`, {
      sd: name,
    });
  }

  set(param: { readonly name: string }, value: unknown): void {
    setParams(this["~engine"], { [nameOf(param as Sd)]: value ?? null });
  }

  history(): Rsh {
    return this["~engine"].historyAt(this.ticks - 1);
  }

  fork(): Machine {
    const engine = this["~engine"];
    return machineOf(this.model, new Engine(engine.plan, engine.seed, engine));
  }

  async run(options: RunOptions<unknown> = {}): Promise<Machine> {
    await run(this, this["~engine"], options);
    return this;
  }
}

export const machineOf = (model: SeqModel, engine: Engine): Machine => new Running(model, engine);

export const engineOf = (machine: Machine): Engine => (machine as Running)["~engine"];
