// Which nodes ran on a tick. A behaviour's cursor tells that of its states, but a rate or a plain choose leaves no trace.
import { type Branch, branchesWithoutCursor, type Engine, type Plan, type Step } from "@sd-logic/core/internal";
import { BRANCH_FLAGS, type LoggedDimension, type LoggedPlace } from "../format/header.js";

const branchesOf = (branch: Branch | undefined): Branch[] => (branch ? [...branchesOf(branch.parent), branch] : []);

/** The extra dimension of a model's log that has a flag for each stretch of steps under a rate or a case. */
export class BranchFlags {
  /** By branch, the place of its flag. */
  private readonly flags: ReadonlyMap<Branch | undefined, number>;
  /** By flag, the index of a step in that branch. */
  private readonly sampleSteps: number[] = [];
  /** By the gate of a rate, the flag of the branch that holds its values. */
  private readonly holds = new Map<object, number>();

  constructor({ steps }: Pick<Plan, "steps">) {
    this.flags = new Map(branchesWithoutCursor(steps).map((branch, flag) => [branch, flag]));
    for (const [index, { role, scope }] of steps.entries()) {
      const flag = this.flags.get(scope.branch);
      if (!scope.branch || flag === undefined) continue;
      if (role === "hold") this.holds.set(scope.branch.gate, flag);
      this.sampleSteps[flag] ??= index;
    }
  }

  /** What to add to the header's dimensions, after the model's own. */
  get dimensions(): LoggedDimension[] {
    return this.flags.size > 0
      ? [{ name: BRANCH_FLAGS, kind: "string", omitted: false, past: [], internal: true }]
      : [];
  }

  /** The flags that tell of a step, if it needs any. */
  of({ scope: { branch } }: Step): Pick<LoggedPlace, "ran" | "held"> | undefined {
    const ran = branch && this.flags.get(branch);
    return ran === undefined
      ? ran
      : { ran, held: branchesOf(branch).flatMap(({ gate }) => this.holds.get(gate) ?? []) };
  }

  /** Adds its value to those of the tick that has just ended. */
  addTo(values: unknown[], engine: Engine): void {
    if (this.sampleSteps.length === 0) return;
    let text = "";
    for (const index of this.sampleSteps) text += engine.ran(index) ? "1" : "0";
    values.push(text);
  }
}
