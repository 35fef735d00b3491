// Adds the one node that estimates a dimension which a model never writes.
import { findProblems } from "@sd-logic/core/internal";
import { Node, type SourceFile, type ts } from "ts-morph";
import type { NodeList } from "../declarations/lists.js";
import { checkerOf } from "../declarations/types.js";
import { wiringOf, withoutParams } from "../declarations/wiring.js";
import { ownFiles } from "../project/project.js";
import { candidatesAt, expressionFor } from "./exported-values.js";
import { homeOf, Imports } from "./imports.js";
import { memoizeByList } from "./memoize-by-list.js";
import { nodesOf, reorder } from "./reorder.js";
import type { Repair } from "./repair.js";

/** Whether a variable's file imports any source that `file` does. Another program may have a dimension of the same name. */
function sharesSources(symbol: ts.Symbol, file: SourceFile): boolean {
  const home = homeOf(symbol, file);
  const own = ownFiles(file);
  return home === undefined || ownFiles(home).some((source) => own.includes(source));
}

function repairsFor(list: NodeList, sd: string): Repair[] {
  const { literal } = list;
  if (!literal) return [];
  const checker = checkerOf(literal);
  const nodes = nodesOf(list);
  const fits = (written: ts.Type, read: ts.Type): boolean => checker.isTypeAssignableTo(written, read);
  const suitable = candidatesAt(literal).flatMap((candidate) => {
    const wiring = wiringOf(checker, candidate.type);
    const node = wiring && withoutParams(wiring);
    if (!node?.estimates.some((estimate) => estimate.sd === sd)) return [];
    // Its own needs can be met next, but a clash with the others rules it out.
    const clashes = findProblems([...nodes, node], fits).some(
      ({ code, at, other }) =>
        [at, other].includes(nodes.length) && code !== "Premature_sd_req" && code !== "Never_written_req",
    );
    return clashes ? [] : { ...candidate, node };
  });
  const [only, rival] = suitable.filter(
    ({ symbol }) => suitable.length === 1 || sharesSources(symbol, literal.getSourceFile()),
  );
  if (!only || rival) return [];

  const imports = new Imports(literal);
  const name = expressionFor(only, imports, only.node.name, literal);
  if (!name) return [];
  const added = Node.isTupleTypeNode(literal) ? `typeof ${name}` : name;
  const { positions, edits } = reorder(list, [...nodes, only.node], imports.edits(), added);
  return positions.includes(nodes.length)
    ? [{ title: `Add ${only.node.name}, which estimates "${sd}"`, automatic: false, edits }]
    : [];
}

export const addNodeRepairs: (list: NodeList, sd: string) => Repair[] = memoizeByList(repairsFor);
