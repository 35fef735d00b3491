import { sd } from "../dimension/sd.js";
import { demand, demandList, demandName, demandOptions } from "../errors/arguments.js";
import { type AnyNode, isNode, traitsOf } from "../node/node.js";
import { behaviour } from "./behaviour.js";
import { doneTest } from "./exits.js";

const RUNNING = "running";

/** Runs its members side by side, until `"all"` or `"any"` of those that can finish have. It estimates `NAME/done`. */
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
