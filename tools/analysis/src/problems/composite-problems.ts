// The faults within a composite node, for which it could not be created. Its type shows none of them.
import type { Node, SourceFile } from "ts-morph";
import { callsOf } from "../declarations/calls.js";
import { COMPOSITES } from "../declarations/chart.js";
import { madeOf } from "../declarations/made-of.js";
import type { NodeInfo } from "../declarations/nodes.js";
import { checkerOf, typeAt } from "../declarations/types.js";
import { isNodeType } from "../declarations/wiring.js";
import { ownFiles } from "../project/project.js";
import { perProgram } from "../project/source-files.js";
import { callAround } from "./compiler-problems.js";
import { allProblemsIn } from "./file-problems.js";
import type { Problem } from "./problem.js";

/** A fault within a call of one of these is not that of a composite around it. */
const LEAVES = ["node", "input", "output", "lang", "task", "invariant"];

/** The faults in a file and in those that it imports, by the call that each is of. */
const faultsByCall = perProgram((file): ReadonlyMap<Node, Problem[]> => {
  const faults = new Map<Node, Problem[]>();
  for (const source of ownFiles(file).filter((own) => callsOf(own, COMPOSITES).length > 0)) {
    for (const problem of allProblemsIn(source)) {
      const call = problem.cause?.is === "list" ? problem.owner : callAround(problem.site, [...COMPOSITES, ...LEAVES]);
      if (call && problem.code !== "Unchecked_nodes" && callsOf(source, COMPOSITES).some((own) => own === call))
        faults.set(call, [...(faults.get(call) ?? []), problem]);
    }
  }
  return faults;
});

/** The faults of a node that `file` can name, and of the nodes within it. */
export function faultsOf({ value }: NodeInfo, file: SourceFile): Problem[] {
  const faults = faultsByCall(file);
  if (faults.size === 0 || !value || !isNodeType(checkerOf(value), typeAt(value))) return [];
  const reached = madeOf(value);
  return [...faults].flatMap(([call, problems]) => (reached.has(call) ? problems : []));
}
