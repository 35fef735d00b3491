import { type CompositeNodeOf, demandName, demandOptions, type View } from "@sd-logic/core/internal";
import { type AnyNode, type Sd, sd } from "sd-logic";
import { type CheckedCondition, type ReadsOf, syntaxOf } from "./condition.js";
import { monitorNode } from "./monitor.js";

interface GoalSpec<Name, Reached> {
  readonly name: Name;
  /** What must be true of some tick. */
  readonly reached: Reached;
}

/**
 * Declares what must be true of some tick. A case of a sweep or a search that ends before then is `Goal_missed`.
 * `NAME/reached` is true from then on. `NAME/margin` is the condition's margin, and `-Infinity` until one is judged.
 */
export function goal<const Name extends string, Reached>(
  spec: GoalSpec<Name, CheckedCondition<Reached>>,
): CompositeNodeOf<Name, ReadsOf<Reached>, [Sd<`${Name}/margin`, number>, Sd<`${Name}/reached`, boolean>]>;
export function goal(spec: GoalSpec<string, unknown>): AnyNode {
  demandOptions(spec, "the argument of goal", "name, reached");
  const name = demandName(spec.name, "a node's name");
  const estimates = [sd(`${name}/margin`, Number), sd(`${name}/reached`, Boolean)] as const;
  return monitorNode(name, syntaxOf(spec.reached, `${name}'s reached`), estimates, (monitor) => {
    const [margin, reached] = [monitor.scope.rename(estimates[0]), monitor.scope.rename(estimates[1])];
    monitor.judge(margin, -Infinity, { kind: "goal", enforce: false, reached: reached.name });
    const isReached = (view: View): boolean => view.find(reached, 1) === true || (view.find(margin, 0) as number) >= 0;
    const reads = [
      { sd: margin, ago: 0, now: true },
      { sd: reached, ago: 1, now: false },
    ];
    monitor.steps.push(monitor.stepOf(reached, reads, isReached));
  });
}
