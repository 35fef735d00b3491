import { gather } from "../dimension/requirement.js";
import type { WritableFrame } from "../lang/frame.js";
import type { View } from "../lang/view.js";
import { settle } from "./interpret.js";
import type { Step } from "./step.js";
import { strictly } from "./strict.js";

/** Runs one step in any frame, with no generated code. `counted` looks for extra keys. */
export function runStep(step: Step, view: View, frame: WritableFrame, counted: boolean): void {
  if (frame.settings.strict) strictly(step, view, frame);
  else settle(step, step.logic(gather(step.requires, view)), frame, counted);
}
