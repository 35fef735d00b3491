import { demandFunction, describe } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { EdgeHooks, Hooks, Step } from "./step.js";

async function call({ name, hooks }: Step, hook: keyof Hooks): Promise<void> {
  try {
    await hooks?.[hook]?.();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw new SdError(`Node_failed: the ${hook} hook of ${name} threw: ${reason}`, { node: name, cause });
  }
}

type Task = () => unknown;

/**
 * Runs `body` after the start hooks. Whatever happens, the stop hooks run afterwards, in reverse order.
 * Only a node whose own start hook has not finished is left out. Of several errors, the first wins.
 */
async function around(steps: readonly Step[], body: Task): Promise<void> {
  // A node that stands in several cases of a `choose` starts once.
  const edges = [...new Map(steps.map((step) => [step.hooks, step])).values()];
  const unstarted = new Set(edges.filter((step) => step.hooks?.start));
  const errors: unknown[] = [];
  const attempt = async (task: Task): Promise<void> => {
    try {
      await task();
    } catch (error) {
      errors.push(error);
    }
  };
  await attempt(async () => {
    for (const step of unstarted) {
      await call(step, "start");
      unstarted.delete(step);
    }
    await body();
  });
  for (const step of edges.reverse()) if (!unstarted.has(step)) await attempt(() => call(step, "stop"));
  if (errors.length > 0) throw errors[0];
}

export function hooksOf({ start, stop }: Hooks): EdgeHooks {
  demandFunction(start, "start", true);
  demandFunction(stop, "stop", true);
  return { start, stop, around };
}
