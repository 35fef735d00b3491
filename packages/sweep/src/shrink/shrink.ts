// Makes a log that ends in a failure into a small one that fails in the same way.
import { setImmediate } from "node:timers/promises";
import { type Plan, planOfModel, withSafety } from "@sd-logic/core/internal";
import type { Failure, LogReader } from "@sd-logic/log/internal";
import type { SdError, SeqModel } from "sd-logic";
import { refusal } from "../errors.js";
import { type Input, type InputTrace, inputsOf, readTrace } from "./input-trace.js";
import { TickReducer } from "./reduce-ticks.js";
import { VaryReducer } from "./reduce-varies.js";
import { type Pass, Reduction } from "./reduction.js";
import { isSameFailure } from "./same-failure.js";
import { TracePlayer } from "./trace-player.js";
import { changesIn, type Stretch, type VaryTrack } from "./vary-track.js";

export type { Input } from "./input-trace.js";

export interface ShrinkOptions {
  readonly out: string;
  readonly force: boolean;
  /** How long to search. */
  readonly timeoutMs: number;
  /** Calls each task's `work`, in place of taking its results from the log. */
  readonly runTasks?: boolean | undefined;
  /** Ends the search early. */
  readonly signal: AbortSignal;
  onWarning(message: string): void;
  /** Hears how short the trace has become. */
  onProgress(ticks: number, tries: number): void;
}

export interface Shrunk {
  readonly inputs: readonly Input[];
  readonly trace: InputTrace;
  readonly tracks: readonly VaryTrack[];
  /** Where the varies are not at their plainest, in the order of time. */
  readonly changes: readonly Stretch[];
  /** How the small log fails. */
  readonly error: SdError;
  /** Whether that takes `safety: "strict"`. */
  readonly strict: boolean;
  readonly ticksBefore: number;
  readonly changesBefore: number;
  /** Whether the search came to its end. */
  readonly finished: boolean;
}

/** How long the search may keep signals and the terminal waiting. */
const SLICE_MS = 50;

function whyNothing({ path, header }: LogReader, failure: Failure | undefined): string {
  if (!failure) return `${path} does not end in a failure, and this model gets through it. There is nothing to shrink.`;
  const role = header.nodes.find(({ name }) => name === failure.node)?.role ?? "logic";
  if (role === "logic") return `the failure in ${path} does not happen with this model: ${failure.message}`;
  return `${path} ends in a failure of the ${role} ${failure.node}, which a replay does not call: ${failure.message}`;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** How many ticks bring all of a model's rates back into step. */
const cycleOf = ({ steps }: Plan): number =>
  steps.reduce((cycle, { scope: { stride } }) => Math.min((cycle * stride) / gcd(cycle, stride), 2 ** 40), 1);

/** Goes on until nothing more can be dropped or simplified. */
function* passesOver(best: Reduction, player: TracePlayer, plan: Plan): Pass {
  const { inputs, tracks, judgesGoals } = player;
  const varies = new VaryReducer(best, player);
  // Any goal is missed by a run that is cut short, or whose sensors say nothing.
  const dropsTicks = !judgesGoals && (tracks.length === 0 || inputs.some(({ source }) => source === "sensor"));
  const ticks = dropsTicks ? new TickReducer(best, inputs, cycleOf(plan)) : undefined;
  for (let before = -1; before < best.edits; ) {
    before = best.edits;
    yield* varies.round();
    if (ticks) yield* ticks.round();
  }
}

/** It rejects with `Invalid_argument` if the model does not fail on the log. */
export async function shrink(given: SeqModel, log: LogReader, options: ShrinkOptions): Promise<Shrunk> {
  const { out, force, timeoutMs, runTasks, signal, onWarning, onProgress } = options;
  const plan = planOfModel(given);
  const { trace: logged, failure } = await readTrace(log, inputsOf(plan, log, runTasks), plan);
  const strict = !plan.settings.strict && /^(Impure_logic|Mutated_value):/.test(failure?.message ?? "");
  const player = new TracePlayer(strict ? withSafety(given, "strict") : given, log, runTasks);
  const began = performance.now();
  const { trace: whole, failed: first } = await player.playLogged(logged, failure);
  for (const warning of [...log.warnings, ...player.warnings]) onWarning(warning);
  if (!first || first.error.code === "Invalid_log") throw refusal(whyNothing(log, failure));
  if (failure ? !isSameFailure(failure, first.error) : !player.judgesGoals)
    onWarning(`the recorded run ${failure ? "failed otherwise" : "did not fail"}. This shrinks today's failure.`);

  const { inputs, tracks } = player;
  const best = new Reduction(whole.slice(0, first.ticks), tracks);
  const candidates = passesOver(best, player, plan);
  let [next, tries, breathed] = [candidates.next(), 0, performance.now()];
  while (!next.done && !signal.aborted && performance.now() - began < timeoutMs) {
    const found = await player.attempt(next.value);
    next = candidates.next(found && isSameFailure(found.error, first.error) ? found.ticks : undefined);
    onProgress(best.trace.length, ++tries);
    if (performance.now() - breathed < SLICE_MS) continue;
    await setImmediate();
    breathed = performance.now();
  }

  const { trace } = best;
  const last = await player.record(trace, out, force);
  if (!last || last.ticks < trace.length || !isSameFailure(last.error, first.error))
    throw refusal(
      `the same inputs gave two outcomes, so ${out} does not show the failure. Find the impure node with: sd-logic replay --strict`,
    );
  for (const warning of player.taskResults.mismatches) onWarning(warning);
  return {
    inputs,
    trace,
    tracks,
    changes: changesIn(trace, tracks),
    error: last.error,
    strict,
    ticksBefore: whole.length,
    changesBefore: changesIn(whole, tracks).length,
    finished: next.done === true,
  };
}
