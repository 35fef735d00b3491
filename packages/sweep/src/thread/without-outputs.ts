// Takes out of a model all that would act on the world, so that a sweep moves no motor.
import type { Plan, Step } from "@sd-logic/core/internal";

const nothing = (): void => {};

/** The names of the inputs that read the world. Parameters, tasks and varies are the library's own. */
export const sensorsOf = ({ steps }: Plan): string[] => [
  ...new Set(steps.filter(({ role, origin }) => role === "input" && !origin).map(({ name }) => name)),
];

export const actuates = ({ steps }: Plan): boolean =>
  steps.some(({ role, hooks }) => role === "output" || hooks?.start || hooks?.stop);

/** The step with no `write`, `start`, `stop` or `failSafe`. */
export const withoutEffects = (step: Step): Step => ({
  ...step,
  hooks: undefined,
  logic: step.role === "output" ? nothing : step.logic,
});
