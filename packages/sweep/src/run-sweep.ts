// Runs the cases of a planned sweep, keeps the journal for `resume`, and gathers the result.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Runner } from "./batch.js";
import { onceEach, refusal } from "./errors.js";
import type { SweepResult } from "./options.js";
import { prepareOutput } from "./results/output.js";
import { Results } from "./results/results.js";
import { dispatch } from "./schedule/dispatch.js";
import { type Entry, Journal, journalPathOf } from "./schedule/journal.js";
import { ReorderBuffer } from "./schedule/reorder-buffer.js";
import { TimeLeft } from "./schedule/time-left.js";
import type { SweepPlan } from "./sweep-plan.js";

function journalOf({ options: { out, resume }, inputs, description, grid, settings }: SweepPlan): Journal | undefined {
  if (out === undefined) return undefined;
  if (!prepareOutput(out, inputs)) {
    if (resume) throw refusal(`\`resume\` needs \`out\` to be a file, which ${out} is not.`);
    return undefined;
  }
  // A sweep may go on with more patience than it began with.
  const identity = JSON.stringify([grid.identity, { ...settings, timeoutMs: 0 }]);
  const cases = createHash("sha256").update(identity).digest("hex");
  return new Journal(journalPathOf(out), { code: description.fingerprint, cases });
}

export async function runSweep(plan: SweepPlan, runner: Runner, warn: (message: string) => void): Promise<SweepResult> {
  const { grid, settings, options } = plan;
  const { resume, signal, onProgress } = options;
  const record = options.record === undefined ? undefined : { path: resolve(options.record), force: false };
  const journal = journalOf(plan);
  const results = new Results(plan);
  const buffer = new ReorderBuffer(grid.total, (from, outcomes) => results.add(from, outcomes));
  const timeLeft = new TimeLeft(grid.total);
  const warnOnce = onceEach(warn);

  function take([from, outcomes, reached]: Entry): void {
    for (const part of reached ?? []) results.reached.add(part);
    if (!reached && plan.description.parts.length > 0)
      warnOnce("an older sd-logic began this sweep, so what its cases reached is not counted.");
    buffer.add(from, outcomes);
  }

  function report(): void {
    const { finished, failed } = buffer;
    onProgress?.({ cases: grid.total, finished, failed, msLeft: timeLeft.msLeft(finished) });
  }

  function finish(): SweepResult {
    journal?.close();
    buffer.flush();
    return results.finish(warn);
  }

  try {
    if (resume) await journal?.read(take);
    if (resume && buffer.finished === 0) warn("there is nothing to resume, so the sweep begins at its first case.");
    if (!resume && journal && existsSync(journal.path))
      warn("an unfinished sweep begins again, since `resume` is not given.");
    journal?.open();
    report();
    await dispatch({
      buffer,
      runner,
      signal,
      batchOf: ([from, to]) => ({
        settings,
        record,
        cases: Array.from({ length: to - from }, (_, i) => grid.caseAt(from + i)),
      }),
      onPart(from, { outcomes, warnings = [], reached = [] }) {
        const entry: Entry = [from, outcomes, reached.filter((part) => !results.reached.has(part))];
        journal?.add(entry);
        take(entry);
        warnings.forEach(warnOnce);
        report();
      },
    });
  } catch (error) {
    // The finished rows are kept, and the first error is the one to tell.
    try {
      finish();
    } catch {}
    throw error;
  }
  const result = finish();
  if (result.finished === result.cases) journal?.remove();
  return result;
}
