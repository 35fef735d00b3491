import { describe } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { Hooks, Step } from "../node/step.js";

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
 * Runs `body` after the start hooks. Whatever happens, the stop hooks of all that started run
 * afterwards, in reverse order, and then `close`. Of several errors, the first wins.
 */
export async function withHooks(steps: readonly Step[], body: Task, close: Task): Promise<void> {
  const cleanUps = [close];
  const errors: unknown[] = [];
  const attempt = async (task: Task): Promise<void> => {
    try {
      await task();
    } catch (error) {
      errors.push(error);
    }
  };
  await attempt(async () => {
    // A node that stands in several cases of a `choose` starts once.
    for (const step of new Map(steps.map((step) => [step.hooks, step])).values()) {
      if (!step.hooks) continue;
      await call(step, "start");
      cleanUps.unshift(() => call(step, "stop"));
    }
    await body();
  });
  for (const cleanUp of cleanUps) await attempt(cleanUp);
  if (errors.length > 0) throw errors[0];
}
