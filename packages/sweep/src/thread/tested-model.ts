// The model as a thread runs it, and what the sweep is told of it.
import { declarationOf, modelOf, paramsOf, planOf, planOfModel } from "@sd-logic/core/internal";
import { Verdicts, variesOf } from "@sd-logic/verify/internal";
import type { SeqModel } from "sd-logic";
import type { Value } from "../case.js";
import { Coverage } from "../coverage/coverage.js";
import type { Description } from "../pool/messages.js";
import { RepeatCheck } from "./repeat-check.js";
import { actuates, withoutEffects } from "./without-outputs.js";

/** A model that has no outputs or hooks, and tells `coverage` what it reaches. */
export interface TestedModel {
  readonly model: SeqModel;
  readonly coverage: Coverage;
  readonly repeats: RepeatCheck;
}

export function testedModelOf(model: SeqModel): TestedModel {
  const { steps, settings, sparse } = planOfModel(model);
  const coverage = new Coverage();
  const plan = planOf(coverage.instrument(steps.map(withoutEffects)), settings, sparse);
  return { model: modelOf(model.nodes, plan), coverage, repeats: new RepeatCheck() };
}

export function describeModel(model: SeqModel, { parts }: Coverage): Omit<Description, "fingerprint" | "sources"> {
  const plan = planOfModel(model);
  const params = Array.from(paramsOf(plan), ([name, sd]) => ({ name, ...declarationOf(sd).param }));
  const { rules, goals } = new Verdicts(plan);
  return {
    params: Object.fromEntries(params.map(({ name, value }) => [name, value as Value])),
    integers: params.filter(({ integer }) => integer).map(({ name }) => name),
    parts,
    monitors: [...rules, ...goals].map(({ name }) => name),
    varies: variesOf(plan).map(({ name }) => name),
    actuates: actuates(plan),
  };
}
