// The repairs of a problem, for the command and the language server alike.

import type { NodeList } from "../declarations/lists.js";
import type { ListFinding, Problem } from "../problems/problem.js";
import { estimateRepairs, requireRepairs } from "./add-entry.js";
import { addNodeRepairs } from "./add-node.js";
import { behaviourRepairs, shareRepairs } from "./behaviour.js";
import type { Edit } from "./edit.js";
import { memoizeByList } from "./memoize-by-list.js";
import { pastReadRepairs } from "./past-read.js";
import { nodesOf, reorder } from "./reorder.js";
import { type Repair, replace } from "./repair.js";

/** A title names this many of the nodes that move. */
const NAMED_MOVES = 3;

const reorderingOf = memoizeByList((list) => {
  const nodes = nodesOf(list);
  const { positions, moved, edits } = reorder(list, nodes);
  const names =
    moved.length > NAMED_MOVES ? `${moved.length} nodes` : moved.map((position) => nodes[position]?.name).join(", ");
  const repair: Repair = { title: `Reorder the nodes: move ${names}`, automatic: true, edits };
  return { repair, rank: new Map(positions.map((position, rank) => [position, rank])) };
});

/** The list's reordering, if that mends this finding. */
function orderRepairs(list: NodeList, { at, other = at }: ListFinding): Repair[] {
  const { repair, rank } = reorderingOf(list);
  return (rank.get(other) ?? 0) < (rank.get(at) ?? 0) ? [repair] : [];
}

/** The ways to mend a problem, the likeliest first. */
export function repairsOf(problem: Problem): Repair[] {
  const { cause } = problem;
  if (!cause) return behaviourRepairs(problem);
  if (cause.is === "extra") return estimateRepairs(cause.spec, cause.key);
  if (cause.is === "undeclared") return requireRepairs(cause.spec, cause.key, cause.bareUses);
  if (cause.finding.code === "Never_written_req") return addNodeRepairs(cause.list, cause.finding.sd ?? "");
  if (cause.finding.code === "Conditional_sd_req") return shareRepairs(cause.finding);
  if (cause.finding.code !== "Premature_sd_req") return [];
  return cause.finding.cycle ? pastReadRepairs(cause.list, cause.finding) : orderRepairs(cause.list, cause.finding);
}

const touches = (a: Edit, b: Edit): boolean => a.file === b.file && a.start <= b.end && b.start <= a.end;

/** Repairs that leave no choice and can be applied together. Those of lists within lists wait for the next round. */
export function automaticRepairs(problems: readonly Problem[]): { problem: Problem; repair: Repair }[] {
  const chosen: { problem: Problem; repair: Repair; claims: Edit[] }[] = [];
  for (const problem of problems) {
    const { cause, owner } = problem;
    if (cause?.is !== "list" || cause.finding.code !== "Premature_sd_req" || cause.finding.cycle) continue;
    const [repair] = orderRepairs(cause.list, cause.finding);
    if (!repair) continue;
    const claims = [...repair.edits, replace(cause.list.literal ?? owner, "")];
    const isFree = chosen.every(
      (other) => !other.claims.some((taken) => claims.some((claim) => touches(taken, claim))),
    );
    if (isFree) chosen.push({ problem, repair, claims });
  }
  return chosen;
}
