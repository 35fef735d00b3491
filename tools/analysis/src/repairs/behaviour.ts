// The repairs of a behaviour's own faults.
import { nearest } from "@sd-logic/core/internal";
import { type CallExpression, Node } from "ts-morph";
import { argumentAt, fieldsOf } from "../declarations/argument.js";
import { BEHAVIOURS, type ChartInfo, chartOf, isBehaviour } from "../declarations/chart.js";
import type { NodeList } from "../declarations/lists.js";
import { propertyValue, unwrap } from "../declarations/origin.js";
import { libraryName, memberOf } from "../declarations/spec.js";
import { callAround } from "../problems/compiler-problems.js";
import type { ListFinding } from "../problems/list-findings.js";
import type { Problem } from "../problems/problem.js";
import { zeroOf } from "./default-value.js";
import { isWhole } from "./list-layout.js";
import { pastEdits, testsReading } from "./past-read.js";
import { isEditable, keyText, propertyBefore, quoted, type Repair, replace } from "./repair.js";
import { insertEntry } from "./rewrite-list.js";

function chartAt(call: CallExpression): ChartInfo | undefined {
  const kind = libraryName(call);
  return isBehaviour(kind) ? chartOf(kind, call) : undefined;
}

/** Corrects a misspelt state. */
function stateRepairs({ owner }: Problem, call: CallExpression): Repair[] {
  const property = owner.getParent();
  const written = Node.isPropertyAssignment(property) ? property.getInitializer() : undefined;
  const states = fieldsOf(fieldsOf(argumentAt(call.getArguments()[0] as Node))?.get("states"));
  if (!Node.isStringLiteral(written) || !states?.size) return [];
  const name = nearest(written.getLiteralText(), states.keys()) as string;
  return [{ title: `Change it to "${name}"`, automatic: false, edits: [replace(written, quoted(name, written))] }];
}

/** Makes the exits that test a dimension too early read its past. */
function earlyRepairs({ node, sd = "" }: Problem, call: CallExpression): Repair[] {
  const chart = chartAt(call);
  const edits = chart && pastEdits(testsReading(chart.tests, sd));
  return edits ? [{ title: `Make ${node} test "${sd}" from the past`, automatic: false, edits }] : [];
}

export function behaviourRepairs(problem: Problem): Repair[] {
  const call = callAround(problem.site, BEHAVIOURS);
  if (call && problem.code === "Unknown_state") return stateRepairs(problem, call);
  return call && /^Premature_sd_req: .* tests "/.test(problem.message) ? earlyRepairs(problem, call) : [];
}

/** Shares a dimension that only some states estimate, by naming it in the `otherwise` of the behaviour that is listed. */
export function shareRepairs({ entries }: NodeList, { sd = "", other = -1 }: ListFinding): Repair[] {
  const owner = entries[other]?.node;
  const call = owner?.value;
  if (!owner || !Node.isCallExpression(call) || !isBehaviour(libraryName(call)) || !isEditable(call)) return [];
  const options = call.getArguments().map(unwrap)[0];
  const type = owner.estimates.find((estimate) => estimate.sd === sd)?.type;
  const zero = type && zeroOf(type, call);
  if (!zero || !Node.isObjectLiteralExpression(options) || options.getProperties().some(Node.isSpreadAssignment))
    return [];
  const entry = `${keyText(sd, call)}: ${zero}`;
  const repair = { title: `Add ${entry} to the otherwise of ${owner.name}`, automatic: false };
  const otherwise = propertyValue(options, "otherwise");
  if (otherwise) {
    const canAdd = Node.isObjectLiteralExpression(otherwise) && isWhole(otherwise.compilerNode);
    return canAdd ? [{ ...repair, edits: insertEntry(otherwise.compilerNode, entry) }] : [];
  }
  const [next] = ["states", "steps", "nodes", "cases"].flatMap((key) => memberOf(options, key) ?? []);
  return next ? [{ ...repair, edits: [propertyBefore(next, `otherwise: { ${entry} }`)] }] : [];
}
