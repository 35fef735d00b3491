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

/** Runs `body`, then `cleanUp` whatever happens. If both throw, the body's error wins. */
export async function withCleanUp(body: () => Promise<void>, cleanUp: () => Promise<void>): Promise<void> {
  try {
    await body();
  } catch (error) {
    await cleanUp().catch(() => {});
    throw error;
  }
  await cleanUp();
}

/** Runs `body` after the start hooks. The stop hooks of all that started run afterwards, in reverse order. */
export function withHooks(steps: readonly Step[], body: () => Promise<void>): Promise<void> {
  // A node that stands in several cases of a `choose` starts once.
  const edges = [...new Map(steps.filter(({ hooks }) => hooks).map((step) => [step.hooks, step])).values()];
  async function from(index: number): Promise<void> {
    const step = edges[index];
    if (!step) return body();
    await call(step, "start");
    return withCleanUp(
      () => from(index + 1),
      () => call(step, "stop"),
    );
  }
  return from(0);
}
