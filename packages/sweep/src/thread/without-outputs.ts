// Takes out of a model all that would act on the world, so that a sweep moves no motor.
import { modelOf, type Plan, planOf, planOfModel, type Step } from "@sd-logic/core/internal";
import type { SeqModel } from "sd-logic";

const nothing = (): void => {};

/** The names of the inputs that read the world. Parameters and tasks are the library's own. */
export const sensorsOf = ({ steps }: Plan): string[] => [
  ...new Set(steps.filter(({ role, origin }) => role === "input" && !origin).map(({ name }) => name)),
];

export const actuates = ({ steps }: Plan): boolean =>
  steps.some(({ role, hooks }) => role === "output" || hooks?.start || hooks?.stop);

const withoutEffects = (step: Step): Step => ({
  ...step,
  hooks: undefined,
  logic: step.role === "output" ? nothing : step.logic,
});

/** The model with no `write`, `start`, `stop` or `failSafe`. */
export function withoutOutputs(model: SeqModel): SeqModel {
  const { steps, settings, sparse } = planOfModel(model);
  return modelOf(model.nodes, planOf(steps.map(withoutEffects), settings, sparse));
}
