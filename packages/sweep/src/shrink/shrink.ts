// Makes a log that ends in a failure into a small one that fails alike.
import { setImmediate } from "node:timers/promises";
import { declarationOf, judge, type Plan, planOfModel, withSafety } from "@sd-logic/core/internal";
import type { Failure, LogReader } from "@sd-logic/log/internal";
import type { SdError, SeqModel } from "sd-logic";
import { refusal } from "../errors.js";
import { type Editable, Search } from "./search.js";
import { type Downfall, Stage } from "./stage.js";
import { type Input, inputsOf, readStory, type Story } from "./story.js";

export type { Input, Story } from "./story.js";

export interface ShrinkOptions {
  readonly out: string;
  readonly force: boolean;
  /** How long to search. */
  readonly timeoutMs: number;
  /** Ends the search early. */
  readonly signal: AbortSignal;
  onWarning(message: string): void;
  /** Hears how short the story has become. */
  onProgress(ticks: number, tries: number): void;
}

export interface Shrunk {
  readonly inputs: readonly Input[];
  readonly story: Story;
  /** How the small log fails. */
  readonly error: SdError;
  /** Whether that takes `safety: "strict"`. */
  readonly strict: boolean;
  readonly ticksBefore: number;
  /** Whether the search came to its end. */
  readonly finished: boolean;
}

/** A try may take this many times as long as the whole log did, and a little more. */
const PATIENCE = { times: 20, ms: 500 };
/** How long the search may keep signals and the terminal waiting. */
const SLICE_MS = 50;

/** Its value must pass the dimension's checks unchanged, since a replay does not apply a schema again. */
function editableOf({ column: { sd, checks } }: Input, cell: number): Editable {
  const { codec } = declarationOf(sd);
  function admits(saved: unknown): boolean {
    const faults: string[] = [];
    try {
      const value = codec ? codec.decode(structuredClone(saved)) : saved;
      return (
        Object.is(
          judge(checks, value, (fault) => faults.push(fault)),
          value,
        ) && faults.length === 0
      );
    } catch {
      return false;
    }
  }
  return { cell, admits };
}

function whyNothing({ path, header }: LogReader, failure: Failure | undefined): string {
  if (!failure) return `${path} does not end in a failure, and this model gets through it. There is nothing to shrink.`;
  const role = header.nodes.find(({ name }) => name === failure.node)?.role ?? "logic";
  if (role === "logic") return `the failure in ${path} does not happen with this model: ${failure.message}`;
  return `${path} ends in a failure of the ${role} ${failure.node}, which a replay does not call: ${failure.message}`;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

const beatOf = ({ steps }: Plan): number =>
  steps.reduce((beat, { scope: { stride } }) => Math.min((beat * stride) / gcd(beat, stride), 2 ** 40), 1);

const isAlike = (a: SdError, b: SdError): boolean => a.code === b.code && a.node === b.node;

/** It rejects with `Invalid_argument` if the model does not fail on the log. */
export async function shrink(given: SeqModel, log: LogReader, options: ShrinkOptions): Promise<Shrunk> {
  const { out, force, timeoutMs, signal, onWarning, onProgress } = options;
  const plan = planOfModel(given);
  const inputs = inputsOf(plan, log);
  const { story: whole, failure } = await readStory(log, inputs, plan);
  const strict = !plan.settings.strict && /^(Impure_logic|Mutated_value):/.test(failure?.message ?? "");
  const stage = new Stage(strict ? withSafety(given, "strict") : given, log, inputs);
  for (const warning of [...log.warnings, ...stage.warnings]) onWarning(warning);

  const began = performance.now();
  const first = stage.play(whole);
  if (!first || first.error.code === "Invalid_log") throw refusal(whyNothing(log, failure));
  if (!failure?.message.startsWith(`${first.error.code}:`) || failure.node !== first.error.node)
    onWarning(`the recorded run ${failure ? "failed otherwise" : "did not fail"}. This shrinks today's failure.`);
  const patience = PATIENCE.ms + PATIENCE.times * (performance.now() - began);

  const editable = inputs.flatMap((input, cell) => (input.source === "sensor" ? editableOf(input, cell) : []));
  const search = new Search(whole.slice(0, first.ticks), editable, beatOf(plan));
  const candidates = search.tries();
  let [next, tries, breathed] = [candidates.next(), 0, performance.now()];
  while (!next.done && !signal.aborted && performance.now() - began < timeoutMs) {
    const found: Downfall | undefined = stage.attempt(next.value, patience);
    next = candidates.next(found && isAlike(found.error, first.error) ? found.ticks : undefined);
    onProgress(search.story.length, ++tries);
    if (performance.now() - breathed < SLICE_MS) continue;
    await setImmediate();
    breathed = performance.now();
  }

  const { story } = search;
  const last = await stage.record(story, out, force);
  if (!last || last.ticks < story.length || !isAlike(last.error, first.error))
    throw refusal(
      `the same inputs gave two outcomes, so ${out} does not show the failure. Find the impure node with: sd-logic replay --strict`,
    );
  return { inputs, story, error: last.error, strict, ticksBefore: whole.length, finished: next.done === true };
}
