// Groups a list's findings by the mistake that causes them.
import type { NodeList } from "../declarations/lists.js";
import { type NodeInfo, nodeAt } from "../declarations/nodes.js";
import { perProgram, usageOf } from "../project/source-files.js";
import type { ListFinding } from "./problem.js";

const declaredIn = perProgram((file): NodeInfo[] =>
  file.getVariableDeclarations().flatMap((variable) => nodeAt(variable.getNameNode()) ?? []),
);

/** The name of the largest node of the project that estimates `sd`. The list may have left that one out. */
function likelyWriter({ owner }: NodeList, sd: string | undefined): string | undefined {
  const writers = usageOf(owner.getProject())
    .files.flatMap(declaredIn)
    .filter(({ estimates }) => estimates.some((estimate) => estimate.sd === sd));
  return writers.sort((a, b) => b.estimates.length - a.estimates.length)[0]?.name;
}

/** What findings have in common if one change mends them all. */
function causeOf(list: NodeList, { code, sd, at, other, cycle, holder }: ListFinding): unknown[] {
  if (cycle) return [code, cycle];
  if (code === "Premature_sd_req") return [code, other];
  if (code === "Conditional_sd_req") return [code, sd, holder?.name];
  if (code === "Conflicting_sd_type") return [code, sd];
  return code === "Never_written_req" ? [code, likelyWriter(list, sd) ?? [sd]] : [code, at, other];
}

export function byMistake(list: NodeList, findings: readonly ListFinding[]): ListFinding[][] {
  const mistakes = new Map<string, ListFinding[]>();
  for (const finding of findings) {
    const cause = JSON.stringify(causeOf(list, finding));
    if (!mistakes.get(cause)?.push(finding)) mistakes.set(cause, [finding]);
  }
  return [...mistakes.values()];
}
