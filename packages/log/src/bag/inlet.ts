import { type Plan, recipeOf } from "@sd-logic/core/internal";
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
export class Inlet {
  /** The rate of each input that reads it. */
  private readonly strides: readonly number[];

  constructor(
    private readonly bridge: Bridge & Timed,
    plan: Plan,
  ) {
    if (inUse.has(bridge))
      throw new SdError("Invalid_argument: another playMcap is feeding one of these bridges. Await that one first.");
    inUse.add(bridge);
    this.strides = plan.steps.filter((step) => requires(step.requires, bridge)).map(({ scope }) => scope.stride);
    this.empty();
  }

  push(message: unknown, ageMs: () => number): void {
    if (this.bridge["~hold"]) this.bridge["~hold"](message, ageMs);
    else this.bridge.push(message as never);
  }

  /** The tick by which what is pushed for `tick` has been taken: a later one, for an input under `every`. */
  takenBy(tick: number): number {
    return Math.max(tick, ...this.strides.map((stride) => Math.ceil(tick / stride) * stride));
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
