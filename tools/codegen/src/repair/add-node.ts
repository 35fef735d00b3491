// Adds the one node that estimates a dimension which a model never writes.
import { findProblems } from "@sd-logic/core/internal";
import { Node, type ts } from "ts-morph";
import type { ListFinding } from "../analysis/findings.js";
import type { NodeList } from "../analysis/lists.js";
import { checkerOf } from "../analysis/types.js";
import { wiringOf } from "../analysis/wiring.js";
import { candidatesAt } from "./candidates.js";
import { Imports } from "./imports.js";
import { nodesOf, reorder } from "./reorder.js";
import type { Repair } from "./repair.js";

export function addNodeRepairs(list: NodeList, { sd }: ListFinding): Repair[] {
  const { literal } = list;
  if (!literal) return [];
  const checker = checkerOf(literal);
  const nodes = nodesOf(list);
  const fits = (written: ts.Type, read: ts.Type): boolean => checker.isTypeAssignableTo(written, read);
  const suitable = candidatesAt(literal).flatMap(({ symbol, type }) => {
    const node = wiringOf(checker, type);
    if (!node?.estimates.some((estimate) => estimate.sd === sd)) return [];
    // Its own needs can be met next, but a clash with the others rules it out.
    const clashes = findProblems([...nodes, node], fits).some(
      ({ code, at, other }) =>
        [at, other].includes(nodes.length) && code !== "Premature_sd_req" && code !== "Never_written_req",
    );
    return clashes ? [] : { symbol, node };
  });
  const [only] = suitable;
  if (!only || suitable.length > 1) return [];

  const imports = new Imports(literal);
  const name = imports.variable(only.symbol, only.node.name);
  if (!name) return [];
  const added = Node.isTupleTypeNode(literal) ? `typeof ${name}` : name;
  const { positions, edits } = reorder(list, [...nodes, only.node], imports.edits(), added);
  return positions.includes(nodes.length)
    ? [{ title: `Add ${only.node.name}, which estimates "${sd}"`, automatic: false, edits }]
    : [];
}
