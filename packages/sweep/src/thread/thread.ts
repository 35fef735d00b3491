// What Piscina runs in each thread. The thread loads the model for its first request.
import { writeSync } from "node:fs";
import { checkParams, planOfModel, withSafety } from "@sd-logic/core/internal";
import { LoadError, loadModel } from "@sd-logic/loader";
import { workerData } from "piscina";
import type { SeqModel } from "sd-logic";
import type { Batch, BatchResult } from "../batch.js";
import type { Outcome } from "../case.js";
import { reasonFor, refusal } from "../errors.js";
import { AT, type Check, type Description, type HostSettings, markOf, type ThreadRequest } from "../pool/messages.js";
import { runJob } from "../search/thread/run-job.js";
import { CaseRunner, demandInputsSupplied } from "./case-runner.js";
import { locateMeasure } from "./measures.js";
import { guardProcess, takeExit, takeWarnings } from "./process-guards.js";
import { describeModel, type TestedModel, testedModelOf } from "./tested-model.js";

/** A batch that takes longer than this gives back its other cases. */
const BUDGET_MS = 400;

const { file, model: name } = workerData as HostSettings;

async function load(): Promise<{ tested: TestedModel; description: Description }> {
  guardProcess();
  try {
    const { model, sources, fingerprint } = await loadModel(file, { model: name });
    const tested = testedModelOf(model);
    return {
      tested,
      description: {
        fingerprint: name === undefined || name === "default" ? fingerprint : `${fingerprint}/${name}`,
        sources,
        ...describeModel(model, tested.coverage),
      },
    };
  } catch (error) {
    if (error instanceof LoadError) throw error;
    const exit = takeExit();
    throw refusal(exit ? `${file} called ${exit} as it loaded.` : `${file} threw as it loaded: ${reasonFor(error)}`);
  }
}

function check(model: SeqModel, { settings, values, runs }: Check): null {
  const plan = planOfModel(model);
  if (runs !== "logs") demandInputsSupplied(model, settings, runs === "seeds");
  for (const measure of settings.measures) locateMeasure(plan, measure);
  for (const [i, param] of settings.params.entries())
    for (const value of values[i] ?? []) checkParams(plan, { [param]: value });
  return null;
}

async function runCases(tested: TestedModel, batch: Batch, begin: (index: number) => void): Promise<BatchResult> {
  const runner = new CaseRunner(tested, batch);
  const outcomes: Outcome[] = [];
  const began = performance.now();
  let ms = 0;
  for (const one of batch.cases) {
    begin(outcomes.length);
    const outcome = runner.run(one);
    outcomes.push(outcome instanceof Promise ? await outcome : outcome);
    ms = performance.now() - began;
    if (ms > BUDGET_MS) break;
  }
  return { offset: 0, outcomes, ms };
}

async function runBatch(tested: TestedModel, batch: Batch, begin: (index: number) => void): Promise<BatchResult> {
  const { settings, cases, search } = batch;
  // A worker's batches come from elsewhere, unchecked.
  if (search || cases.some(([source]) => typeof source === "number")) demandInputsSupplied(tested.model, settings);
  const result = search
    ? { offset: 0, outcomes: [], report: await runJob(tested, settings, search, begin) }
    : await runCases(tested, batch, begin);
  await tested.repeats.check(tested.model);
  // What the cases rejected with, and nobody caught, is heard of only now.
  await new Promise(setImmediate);
  return { ...result, warnings: takeWarnings(), reached: tested.coverage.take() };
}

let loading: ReturnType<typeof load> | undefined;
let strictModel: SeqModel | undefined;

export default async function serve({ id, task, at }: ThreadRequest): Promise<unknown> {
  Atomics.store(at, 0, AT.loading);
  loading ??= load();
  const { tested, description } = await loading;
  const { model } = tested;
  if (task.is === "batch" && task.fingerprint !== description.fingerprint)
    throw refusal(`the code of ${file} has changed since it was first loaded.`);
  try {
    if (task.is === "describe") return description;
    if (task.is === "check") return check(model, task.check);
    const { strict } = task.batch.settings;
    if (strict) strictModel ??= withSafety(model, "strict");
    return await runBatch({ ...tested, model: (strict && strictModel) || model }, task.batch, (index) => {
      Atomics.store(at, 0, index);
      if (task.marked) writeSync(2, markOf(id, index));
    });
  } finally {
    Atomics.store(at, 0, AT.nothing);
  }
}
