// The repairs of a behaviour's own faults.
import { nearest } from "@sd-logic/core/internal";
import { type CallExpression, Node, type ObjectLiteralExpression } from "ts-morph";
import { constantOf, fieldsOf, optionsOfCall } from "../declarations/argument.js";
import { BEHAVIOURS, type ChartInfo, chartOf, isBehaviour } from "../declarations/chart.js";
import { isEditable, originOf, propertyValue, unwrap } from "../declarations/origin.js";
import { libraryName, propertyNamed } from "../declarations/spec.js";
import { callAround } from "../problems/compiler-problems.js";
import type { ListFinding, Problem } from "../problems/problem.js";
import { appendTo } from "./append-to.js";
import { zeroOf } from "./default-value.js";
import type { Edit } from "./edit.js";
import { isWhole } from "./list-layout.js";
import { pastEdits, testsReading } from "./past-read.js";
import { keyText, propertyBefore, quoted, type Repair, replace } from "./repair.js";
import { insertEntry } from "./rewrite-list.js";

function chartAt(call: CallExpression): ChartInfo | undefined {
  const kind = libraryName(call);
  return isBehaviour(kind) ? chartOf(kind, call) : undefined;
}

/** Corrects a misspelt state. */
function stateRepairs({ owner }: Problem, call: CallExpression): Repair[] {
  const property = owner.getParent();
  const written = Node.isPropertyAssignment(property) ? property.getInitializer() : undefined;
  const states = fieldsOf(optionsOfCall(call)?.get("states"));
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

/** So many targets are offered for a missing exit. */
const MAX_TARGETS = 6;

/** The edits that give a state one more exit. */
function addExit(state: ObjectLiteralExpression, exit: string): Edit[] {
  if (!propertyNamed(state, "exits"))
    return state.getProperties().some(Node.isSpreadAssignment)
      ? []
      : insertEntry(state.compilerNode, `exits: [${exit}]`);
  return appendTo(state, "exits", exit);
}

/** Adds the exit that takes a failure: a repair for each state that it may lead to, the likeliest first. */
function failureRepairs({ message }: Problem, call: CallExpression): Repair[] {
  const options = optionsOfCall(call);
  const states = [...(fieldsOf(options?.get("states")) ?? [])];
  const [name, state] = states.find(([key]) => message.startsWith(`Unhandled_failure: "${key}" of `)) ?? [];
  const literal = state?.isWritten ? originOf(state.syntax).value : undefined;
  if (!Node.isObjectLiteralExpression(literal) || !isEditable(literal) || !isWhole(literal.compilerNode)) return [];
  const failing = states.filter(([, other]) => constantOf(fieldsOf(other)?.get("final")) === "failed");
  const all = [...failing, ...states].map(([key]) => key);
  const targets = [...new Set([...all.filter((key) => key !== name), name as string])];
  return targets.slice(0, MAX_TARGETS).flatMap((to) => {
    const exit = `{ failed: true, to: ${quoted(to, literal)} }`;
    const edits = addExit(literal, exit);
    return edits.length > 0 ? { title: `Add the exit ${exit} to "${name}"`, automatic: false, edits } : [];
  });
}

export function behaviourRepairs(problem: Problem): Repair[] {
  const call = callAround(problem.site, BEHAVIOURS);
  if (call && problem.code === "Unknown_state") return stateRepairs(problem, call);
  if (call && problem.code === "Unhandled_failure") return failureRepairs(problem, call);
  return call && /^Premature_sd_req: .* tests "/.test(problem.message) ? earlyRepairs(problem, call) : [];
}

/** Shares a dimension that only some states estimate, by naming it in the `otherwise` of the behaviour that lacks it. */
export function shareRepairs({ sd: outer, holder }: ListFinding): Repair[] {
  const call = holder?.call;
  if (!holder || !call || !isBehaviour(holder.maker) || !isEditable(call)) return [];
  const options = call.getArguments().map(unwrap)[0];
  // Within an `instance`, the behaviour knows the dimension by another name.
  const { sd = "", type } = holder.node.estimates.find((own) => holder.rename(own.sd) === outer) ?? {};
  const zero = type && zeroOf(type, call);
  if (!zero || !Node.isObjectLiteralExpression(options) || options.getProperties().some(Node.isSpreadAssignment))
    return [];
  const entry = `${keyText(sd, call)}: ${zero}`;
  const repair = { title: `Add ${entry} to the otherwise of ${holder.name}`, automatic: false };
  const given = propertyValue(options, "otherwise");
  const otherwise = given && originOf(given).value;
  if (given) {
    const canAdd =
      Node.isObjectLiteralExpression(otherwise) && isEditable(otherwise) && isWhole(otherwise.compilerNode);
    return canAdd ? [{ ...repair, edits: insertEntry(otherwise.compilerNode, entry) }] : [];
  }
  const [next] = ["states", "steps", "nodes", "cases", "run"].flatMap((key) => propertyNamed(options, key) ?? []);
  return next ? [{ ...repair, edits: [propertyBefore(next, `otherwise: { ${entry} }`)] }] : [];
}
