// What Piscina runs in each thread. The thread loads the model for its first request.
import { writeSync } from "node:fs";
import { checkParams, declarationOf, paramsOf, planOfModel, withSafety } from "@sd-logic/core/internal";
import { LoadError, loadModel } from "@sd-logic/loader";
import { workerData } from "piscina";
import type { SeqModel } from "sd-logic";
import type { Batch, BatchResult, Outcome, Value } from "../batch.js";
import { reasonFor, refusal } from "../errors.js";
import { AT, type Check, type Description, type HostSettings, markOf, type ThreadRequest } from "../pool/messages.js";
import { CaseRunner, demandInputsSupplied } from "./case-runner.js";
import { locateMeasure } from "./measures.js";
import { guardProcess, takeExit, takeWarnings } from "./process-guards.js";
import { actuates, withoutOutputs } from "./without-outputs.js";

/** A batch that takes longer than this gives back its other cases. */
const BUDGET_MS = 400;

const { file, model: name } = workerData as HostSettings;

async function load(): Promise<{ model: SeqModel; description: Description }> {
  guardProcess();
  try {
    const { model, sources, fingerprint } = await loadModel(file, { model: name });
    const plan = planOfModel(model);
    const params = Array.from(paramsOf(plan), ([key, sd]) => [key, declarationOf(sd).param?.value as Value]);
    return {
      model: withoutOutputs(model),
      description: {
        fingerprint: name === undefined || name === "default" ? fingerprint : `${fingerprint}/${name}`,
        sources,
        params: Object.fromEntries(params),
        actuates: actuates(plan),
      },
    };
  } catch (error) {
    if (error instanceof LoadError) throw error;
    const exit = takeExit();
    throw refusal(exit ? `${file} called ${exit} as it loaded.` : `${file} threw as it loaded: ${reasonFor(error)}`);
  }
}

function check(model: SeqModel, { settings, values, hasLogs }: Check): null {
  const plan = planOfModel(model);
  if (!hasLogs) demandInputsSupplied(model, settings);
  for (const measure of settings.measures) locateMeasure(plan, measure);
  for (const [i, param] of settings.params.entries())
    for (const value of values[i] ?? []) checkParams(plan, { [param]: value });
  return null;
}

async function runBatch(
  model: SeqModel,
  { settings, cases, record }: Batch,
  begin: (index: number) => void,
): Promise<BatchResult> {
  // A worker's batches come from elsewhere, unchecked.
  if (cases.some(([source]) => typeof source === "number")) demandInputsSupplied(model, settings);
  const runner = new CaseRunner(model, settings, record);
  const outcomes: Outcome[] = [];
  const began = performance.now();
  let ms = 0;
  for (const one of cases) {
    begin(outcomes.length);
    const outcome = runner.run(one);
    outcomes.push(outcome instanceof Promise ? await outcome : outcome);
    ms = performance.now() - began;
    if (ms > BUDGET_MS) break;
  }
  // What the cases rejected with, and nobody caught, is heard of only now.
  await new Promise(setImmediate);
  return { offset: 0, outcomes, ms, warnings: takeWarnings() };
}

let loading: ReturnType<typeof load> | undefined;
let strictModel: SeqModel | undefined;

export default async function serve({ id, task, at }: ThreadRequest): Promise<unknown> {
  Atomics.store(at, 0, AT.loading);
  loading ??= load();
  const { model, description } = await loading;
  if (task.is === "batch" && task.fingerprint !== description.fingerprint)
    throw refusal(`the code of ${file} has changed since it was first loaded.`);
  try {
    if (task.is === "describe") return description;
    if (task.is === "check") return check(model, task.check);
    const { strict } = task.batch.settings;
    if (strict) strictModel ??= withSafety(model, "strict");
    return await runBatch((strict && strictModel) || model, task.batch, (index) => {
      Atomics.store(at, 0, index);
      if (task.marked) writeSync(2, markOf(id, index));
    });
  } finally {
    Atomics.store(at, 0, AT.nothing);
  }
}
