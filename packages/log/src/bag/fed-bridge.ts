import { type Engine, recipeOf } from "@sd-logic/core/internal";
import { type AnyRequirement, SdError } from "sd-logic";

/** A bridge made by `latest` or `queue`. */
export type Bridge = AnyRequirement & { readonly push: (message: never) => void };

/** What `latest` has for a source with a clock of its own. With no arguments, it is as new. */
interface Timed {
  "~hold"?(value?: unknown, ageMs?: () => number): void;
}

const requires = (entries: readonly AnyRequirement[], bridge: Bridge): boolean =>
  entries.map(recipeOf).some((recipe) => {
    const { form } = recipe;
    return recipe === recipeOf(bridge) || (form?.is === "lang" && requires(form.requires, bridge));
  });

const inUse = new WeakSet<Bridge>();

/** A bridge while a bag feeds it. It starts empty and is left empty, so that no run sees another's messages. */
export class FedBridge {
  /** The steps that read it, and those of them that have not had a turn since the last push. */
  private readonly readers: readonly { readonly index: number; readonly stride: number }[];
  private waiting: FedBridge["readers"] = [];
  private pushedFor = 0;

  constructor(
    private readonly bridge: Bridge & Timed,
    private readonly engine: Engine,
  ) {
    if (inUse.has(bridge))
      throw new SdError("Invalid_argument: another playMcap is feeding one of these bridges. Await that one first.");
    inUse.add(bridge);
    this.readers = engine.plan.steps.flatMap((step, index) =>
      requires(step.requires, bridge) ? { index, stride: step.scope.stride } : [],
    );
    this.empty();
  }

  push(message: unknown, ageMs: () => number): void {
    if (this.bridge["~hold"]) this.bridge["~hold"](message, ageMs);
    else this.bridge.push(message as never);
    this.waiting = this.readers;
    this.pushedFor = this.engine.tick;
  }

  /** Whether all that was pushed is taken. Ask after each tick. An input whose state is not running misses its turn. */
  isTaken(): boolean {
    const { engine, pushedFor } = this;
    this.waiting = this.waiting.filter(({ index, stride }) => !engine.ran(index) && engine.tick < pushedFor + stride);
    return this.waiting.length === 0;
  }

  private empty(): void {
    this.bridge["~hold"]?.();
    // A read from outside any machine takes all that a queue holds.
    recipeOf(this.bridge).get({ frame: {} } as never);
  }

  release(): void {
    this.empty();
    inUse.delete(this.bridge);
  }
}
