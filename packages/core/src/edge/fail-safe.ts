import { isPromise } from "../dimension/kind.js";
import { demandFunction } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { host } from "../host/host.js";
import { onProcessEnd } from "../host/process-end.js";
import { type Signal, yieldToEventLoop } from "../host/wait.js";
import type { Engine } from "../machine/engine.js";
import type { FailSafe, FailSafeWatch, Step } from "../node/step.js";
import { edgesOf, hookFailure } from "./hooks.js";

declare const AbortController: new () => { readonly signal: Signal; abort(): void };

/** Calls the fail-safes of `steps`, the last first. It never throws: it warns of each error, and returns them. */
function trip(engine: Engine, steps: readonly Step[] = edgesOf(engine)): SdError[] {
  const errors: SdError[] = [];
  function warn(error: SdError): void {
    try {
      engine.settings.onWarning(error);
    } catch {
      // Nothing may keep the process from ending as it would have.
    }
  }
  for (const { name, hooks } of [...steps].reverse()) {
    try {
      const result = hooks?.failSafe?.call();
      if (isPromise(result))
        (result as PromiseLike<unknown>).then(undefined, (cause) => warn(hookFailure(name, "failSafe", cause)));
    } catch (cause) {
      errors.push(hookFailure(name, "failSafe", cause));
    }
  }
  errors.forEach(warn);
  return errors;
}

function watch(engine: Engine, outer: Signal | undefined, errors: unknown[]): FailSafeWatch {
  const controller = new AbortController();
  const spent = new Set<Step>();
  const edges = edgesOf(engine);
  /** The nodes whose start hooks have not been called. They have opened nothing. */
  const unstarted = new Set(edges.filter(({ hooks }) => hooks?.start).map(({ hooks }) => hooks));
  /** The hooks of the node whose `start` is under way. */
  let beingStarted: Step["hooks"];

  function end(spared?: Step["hooks"]): void {
    const due = edges.filter((step) => !spent.has(step) && !unstarted.has(step.hooks) && step.hooks !== spared);
    for (const step of due) spent.add(step);
    errors.push(...trip(engine, due));
    // No tick may power an output again.
    controller.abort();
  }

  // A tick or a start hook that is under way could undo a fail-safe, so theirs wait for it.
  const aborted = (): void => (engine.at < 0 ? end(beingStarted) : controller.abort());
  if (outer?.aborted) controller.abort();
  outer?.addEventListener("abort", aborted);
  const unlisten = onProcessEnd("mayEnd", () => end());
  return {
    signal: controller.signal,
    starting(step) {
      beingStarted = step?.hooks;
      unstarted.delete(beingStarted);
    },
    async end() {
      end();
      outer?.removeEventListener("abort", aborted);
      // A signal that has come but not been handled would go with its listener. Two turns always span a poll for it.
      if (host.process) await yieldToEventLoop().then(yieldToEventLoop);
      unlisten();
    },
  };
}

export function failSafeOf(node: string, call: (() => unknown) | undefined): FailSafe | undefined {
  demandFunction(call, `${node}'s failSafe`, true);
  if (String(Object(call)[Symbol.toStringTag]).startsWith("Async"))
    throw new SdError(
      `Async_logic: the failSafe of ${node} is async, but a process that is ending awaits nothing. Do the slow part in stop.`,
      { node },
    );
  return call && { call, trip, watch };
}
