// Calls the start and stop hooks of a run's inputs and outputs.
import { demandFunction } from "../errors/arguments.js";
import { reasonOf } from "../errors/reason.js";
import { SdError } from "../errors/sd-error.js";
import type { Signal } from "../host/wait.js";
import type { Engine } from "../machine/engine.js";
import type { Body, EdgeHooks, FailSafe, Hooks, Step } from "../node/step.js";

export function hookFailure(node: string, hook: string, cause: unknown): SdError {
  return new SdError(`Node_failed: the ${hook} hook of ${node} threw: ${reasonOf(cause)}`, { node, cause });
}

async function call({ name, hooks }: Step, hook: keyof Hooks): Promise<void> {
  try {
    await hooks?.[hook]?.();
  } catch (cause) {
    throw hookFailure(name, hook, cause);
  }
}

/** A step for each input and output, though its node may stand in several states or cases. */
export const edgesOf = ({ plan }: Engine): Step[] => [
  ...new Map(plan.steps.filter((step) => step.hooks).map((step) => [step.hooks, step])).values(),
];

/**
 * Runs `body` after the start hooks. Whatever happens, the fail-safes run afterwards, then the stop hooks in reverse
 * order. Only a node whose own start hook has not finished is not stopped. Of several errors, the first wins.
 */
async function around(engine: Engine, outer: Signal | undefined, body: Body): Promise<void> {
  const edges = edgesOf(engine);
  const unstarted = new Set(edges.filter((step) => step.hooks?.start));
  const errors: unknown[] = [];
  const keep = (error: unknown): unknown => errors.push(error);
  const watch = edges.find((step) => step.hooks?.failSafe)?.hooks?.failSafe?.watch(engine, outer, errors);
  const signal = watch?.signal ?? outer;
  try {
    for (const step of unstarted) {
      if (signal?.aborted) break;
      watch?.starting(step);
      await call(step, "start");
      unstarted.delete(step);
    }
    watch?.starting(undefined);
    await body(signal);
  } catch (error) {
    keep(error);
  }
  const ended = watch?.end();
  for (const step of edges.reverse()) if (!unstarted.has(step)) await call(step, "stop").catch(keep);
  await ended;
  if (errors.length > 0) throw errors[0];
}

export function hooksOf({ start, stop }: Hooks, failSafe?: FailSafe): EdgeHooks {
  demandFunction(start, "start", true);
  demandFunction(stop, "stop", true);
  return { start, stop, failSafe, around };
}
