import { gather } from "../dimension/requirement.js";
import { fingerprintOf, sameFingerprint } from "../lang/fingerprint.js";
import type { WritableFrame } from "../lang/frame.js";
import { purely } from "../lang/purity.js";
import type { View } from "../lang/view.js";
import { settle } from "./interpret.js";
import { MEND, objectsOf } from "./mutations.js";
import type { Step } from "./step.js";

/** Runs one step under `"strict"`. */
export function strictly(step: Step, source: View, frame: WritableFrame): void {
  const { name: node, logic, role, results } = step;
  const { prints } = frame;
  const objects = objectsOf(step, frame);
  for (const value of objects.keys()) if (!prints.has(value)) prints.set(value, fingerprintOf(value));

  function verify(): boolean {
    for (const [value, sd] of objects) {
      if (sameFingerprint(prints.get(value) as unknown[], fingerprintOf(value))) continue;
      frame.raise(`Mutated_value: ${node} changed a value of "${sd}" in place. ${MEND}`, { node, sd });
    }
    // With no estimates, a second run could show nothing.
    return results.length > 0;
  }

  const work = (): unknown => logic(gather(step.requires, source));
  const result = role === "logic" ? purely(frame, node, work, verify) : work();
  verify();
  settle(step, result, frame, true);
}
