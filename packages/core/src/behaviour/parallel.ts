import { sd } from "../dimension/sd.js";
import { demand, demandList, demandName, demandOptions } from "../errors/arguments.js";
import { type AnyNode, isNode, traitsOf } from "../node/node.js";
import type { Nodes } from "../wiring/table.js";
import { behaviour } from "./behaviour.js";
import { doneTest } from "./exits.js";
import type { Otherwise } from "./types/otherwise.js";
import type { CheckedMembers, ParallelNode } from "./types/parallel.js";

const RUNNING = "running";

/**
 * Runs its members side by side, and estimates `NAME/done`. They are checked as a subsystem's are, so two
 * cannot estimate one dimension (`Overwriting_sd_estimate`).
 */
export function parallel<const Name extends string, const L extends Nodes | [], Shared extends string = never>(spec: {
  readonly name: Name;
  readonly nodes: CheckedMembers<Name, L, Shared>;
  /** It finishes when all, or any, of the members that can finish have. */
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
  return behaviour({
    kind: "parallel",
    name,
    initial: RUNNING,
    states: [{ name: RUNNING, nodes, exits: finishes ? [{ ...doneTest(ends), to: undefined }] : [] }],
    reports: [{ sd: sd(`${name}/done`, Boolean), of: (at) => at === undefined }],
    otherwise: spec.otherwise,
    finishes,
  });
}
