import { type CompositeNodeOf, demand, demandName, demandOptions, recipeOf, type View } from "@sd-logic/core/internal";
import { type AnyNode, type Sd, sd } from "sd-logic";
import { type CheckedCondition, type ReadsOf, syntaxOf } from "./condition.js";
import type { Reading } from "./formula.js";
import { monitorNode, type PlacedMonitor } from "./monitor.js";

interface RuleSpec<Name, Holds> {
  readonly name: Name;
  /** What must be true of every tick. */
  readonly holds: Holds;
  /** With `false`, a margin below 0 does not fail the tick, so that later nodes can react to it. */
  readonly enforce?: boolean | undefined;
}

/** A number without the digits that rounding has left in it. */
export const rounded = (value: number): number => Number(value.toPrecision(6));

function readingText(monitor: PlacedMonitor, view: View, { source, ago, nearest }: Reading): string {
  const value = monitor.historyOf(source)(view, 0, ago);
  const { form } = recipeOf(source);
  const unit = form?.is === "value" && monitor.scope.rename(form.sd).unit;
  const shown = monitor.flags.has(source) ? value > 0 : `${value}${unit ? ` ${unit}` : ""}`;
  const when = monitor.formula.horizon > 0 ? ` on tick ${monitor.ticks(view, 0, ago)}` : "";
  return `${monitor.labelOf(source)} = ${shown}${when}${nearest ? " (the nearest it came)" : ""}`;
}

function raiseBroken(monitor: PlacedMonitor, view: View, margin: number): never {
  const { name, formula } = monitor;
  const { frame } = view;
  const age = monitor.ageIn(view);
  const blamed = formula.blame(view, age, 0, false);
  const readings = blamed.filter(
    (it, i) => blamed.findIndex(({ source, ago }) => source === it.source && ago === it.ago) === i,
  );
  const read = [...new Set(readings.map((reading) => readingText(monitor, view, reading)))].join(", ");
  const began =
    formula.horizon > 0 ? `, for the obligation that began on tick ${monitor.ticks(view, 0, formula.horizon)}` : "";
  return frame.raise(
    `Rule_broken: ${name} does not hold on tick ${frame.tick}${began}${read && `: ${read}`}. The margin of ${formula.worstPart?.(view, age, 0) ?? formula.text} is ${rounded(margin)}.`,
    { node: name },
  );
}

/**
 * Declares what must be true of every tick. If `holds` looks ahead, each tick is judged once that much time has passed.
 * `NAME/margin` has that margin, and is `Infinity` until then. One below 0, or NaN, fails the tick with `Rule_broken`.
 * Within a state, a rule starts afresh on each entry.
 */
export function rule<const Name extends string, Holds>(
  spec: RuleSpec<Name, CheckedCondition<Holds>>,
): CompositeNodeOf<Name, ReadsOf<Holds>, [Sd<`${Name}/margin`, number>]>;
export function rule(spec: RuleSpec<string, unknown>): AnyNode {
  demandOptions(spec, "the argument of rule", "name, holds, enforce");
  const name = demandName(spec.name, "a node's name");
  const { enforce = true } = spec;
  demand(typeof enforce === "boolean", `${name}'s enforce`, "true or false", enforce);
  const own = sd(`${name}/margin`, Number);
  return monitorNode(name, syntaxOf(spec.holds, `${name}'s holds`), [own], (monitor) => {
    const margin = monitor.scope.rename(own);
    monitor.judge(margin, Infinity, { kind: "rule", enforce });
    function check(view: View): void {
      const value = view.find(margin, 0) as number;
      if (!(value >= 0)) raiseBroken(monitor, view, value);
    }
    // A step of its own, so that the log of the failed tick has the margin.
    if (enforce) monitor.steps.push(monitor.stepOf(undefined, [], check));
  });
}
