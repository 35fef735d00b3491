import { demand, demandList, demandName, demandOptions } from "../errors/arguments.js";
import { type AnyNode, isNode, traitsOf } from "../node/node.js";
import type { Nodes } from "../wiring/types/table.js";
import { behaviour } from "./behaviour.js";
import { doneTest, failedTest } from "./exits.js";
import { doneStatus, failedStatus } from "./statuses.js";
import type { Otherwise } from "./types/otherwise.js";
import type { CheckedMembers, ParallelNode } from "./types/parallel.js";

const RUNNING = "running";

/**
 * Runs its members side by side, and fails as soon as one does. It estimates `NAME/done`, and `NAME/failed` if it can
 * fail. Its members are checked as a subsystem's are, so two cannot estimate one dimension (`Overwriting_sd_estimate`).
 */
export function parallel<const Name extends string, const L extends Nodes | [], Shared extends string = never>(spec: {
  readonly name: Name;
  readonly nodes: CheckedMembers<Name, L, Shared>;
  /** It succeeds when all, or any, of the members that can succeed have. */
  readonly ends: "all" | "any";
  /** By dimension name: the value on ticks when no member estimates it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Otherwise<Name, L[number], Shared> | undefined;
}): ParallelNode<Name, L, Shared>;
export function parallel(spec: Readonly<Record<string, unknown>>): AnyNode {
  demandOptions(spec, "the argument of parallel", "name, nodes, ends, otherwise");
  const name = demandName(spec.name, "the name given to parallel");
  const nodes = demandList(spec.nodes, `${name}'s nodes`, "a node", isNode);
  const { ends } = spec;
  demand(ends === "all" || ends === "any", `${name}'s ends`, '"all" or "any"', ends);
  const finishes = nodes.some((node) => traitsOf(node).finishes);
  const fails = nodes.some((node) => traitsOf(node).fails);
  const exits = [
    ...(fails ? [{ ...failedTest, to: undefined, fails }] : []),
    ...(finishes ? [{ ...doneTest(ends), to: undefined }] : []),
  ];
  return behaviour({
    kind: "parallel",
    name,
    initial: RUNNING,
    states: [{ name: RUNNING, nodes, exits }],
    statuses: [doneStatus(name), ...failedStatus(name, fails)],
    otherwise: spec.otherwise,
    finishes,
    fails,
  });
}
