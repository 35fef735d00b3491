// Writes steps as straight code. With one call site for each node, V8 inlines the logic and never
// builds its argument or its result. node/interpret.ts defines the behaviour: any case that is not
// plainly good goes to the functions there.
//
// In the code, `e` is the frame, `r` a node's result, `c0`… the constants and `v0`… this tick's values.
import { isPromise } from "../dimension/kind.js";
import { type AnyRequirement, recipeOf } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { isObject } from "../errors/arguments.js";
import { asyncLogic } from "../errors/messages.js";
import type { Frame } from "../lang/frame.js";
import { deepFreeze } from "../lang/freeze.js";
import type { Part } from "../node/branches.js";
import { admit, alwaysCounted, checkKeys, checkMissing } from "../node/interpret.js";
import type { Step } from "../node/step.js";
import type { Layout } from "./layout.js";
import type { Column, Plan } from "./plan.js";

/** The only way that a user's text enters the code: as a string literal. */
const quote = JSON.stringify;

const settled = (value: unknown, frame: Frame, node: string): unknown =>
  typeof value === "object" && isPromise(value) ? frame.raise(asyncLogic("a lang"), { node }) : value;

// V8 shares type feedback between functions with the same source, which would mix up two models.
let serial = 0;

/** One function that runs the steps `from` up to `to`. `counted` looks for extra keys. */
export function compile<F extends Frame>(
  plan: Plan,
  from: number,
  to: number,
  layout: Layout,
  counted: boolean,
): Part<F> {
  const safe = plan.settings.safety === "safe";
  const constants: unknown[] = [];
  /** Variables that hold values of this tick. */
  const locals = new Map<string, string>();
  let variables = 0;

  const constant = (value: unknown): string => `c${constants.push(value) - 1}`;
  const columnOf = (sd: AnySd): Column => plan.columns.get(sd.name) as Column;

  /** The call of a step's logic, or of a lang within it. */
  const call = ({ logic, requires }: Pick<Step, "logic" | "requires">, step: Step, at: number): string =>
    `${constant(logic)}({${requires.map((entry) => `${quote(entry.key)}:${read(entry, step, at)}`)}})`;

  function read(entry: AnyRequirement, step: Step, at: number): string {
    const recipe = recipeOf(entry);
    const { form } = recipe;
    const slow = (): string => `${constant(recipe)}.get(e.views[${at}])`;
    if (!form) return slow();
    if (form.is === "lang") return `${constant(settled)}(${call(form, step, at)},e,${constant(step.name)})`;
    const sd = step.scope.rename(form.sd);
    const ago = form.ago * step.scope.stride;
    if (ago === 0) return locals.get(sd.name) ?? layout.read(sd, 0);
    const { fallback, value } = form.fallback ?? {};
    const owner = step.scope.ownerOf?.(sd);
    const early = fallback === "V" && !isObject(value) && !owner ? constant(value) : slow();
    const tooYoung = owner ? `${constant(owner)}.reach(e)<${ago}||` : "";
    // Both arms must be known numbers, or V8 boxes the value.
    const isNumber = plan.columns.get(sd.name)?.numeric && (typeof value === "number" || fallback === "Last");
    return `${tooYoung}${layout.lacks(sd, ago)}?${isNumber ? "+" : ""}${early}:${layout.read(sd, ago)}`;
  }

  /** Code that finds a result with no keys to read. Extra keys are left to the counted runs: see parts.ts. */
  function keysCheck(step: Step): string {
    const fault = !step.results[0]
      ? "r!==undefined"
      : counted || alwaysCounted(step) || 'typeof r!=="object"||r===null';
    return `if(${fault})${constant(checkKeys)}(e,${constant(step)},r);`;
  }

  /** Code that does to the variable `v` what `admit` would. */
  function valueCheck(step: Step, sd: AnySd, v: string): string {
    const { copy, internal } = declarationOf(sd);
    const { schemas, guards, primitive, range } = columnOf(sd).checks;
    if (internal || !(safe || copy)) return "";
    const missing = safe ? `${constant(checkMissing)}(e,${constant(step)},r);` : "";
    const slow = `{${missing}${v}=${constant(admit)}(e,${constant(step)},${constant(sd)},${v})}`;
    if (copy || (!primitive && (schemas[0] || guards[0]))) return slow;
    if (primitive)
      return `if(!(typeof ${v}==="${primitive}"${range ? `&&${v}>=${range[0]}&&${v}<=${range[1]}` : ""}))${slow}`;
    return `if(${v}===undefined)${missing}else if(typeof ${v}==="object")${constant(deepFreeze)}(${v});`;
  }

  function stepCode(step: Step, at: number): string {
    const checked = step.role !== "hold";
    let code = `r=${call(step, step, at)};${safe && checked ? keysCheck(step) : ""}`;
    for (const { key, sd } of step.results) {
      const local = `v${variables++}`;
      code += `let ${local}=r[${quote(key)}];${checked ? valueCheck(step, sd, local) : ""}`;
      const write = layout.write(sd, columnOf(sd).numeric ? `${local}=+${local}` : local);
      code += checked ? write : `if(${local}!==${constant(ABSENT)}){${write}}`;
      if (checked) locals.set(sd.name, local);
    }
    return `e.at=${at};${code}${layout.afterStep}`;
  }

  const steps = plan.steps.slice(from, to).map((step, i) => stepCode(step, from + i));
  const source = `"use strict";const ${constants.map((_, i) => `c${i}=c[${i}]`)};//${serial++}
return(function tick(e){let r;${layout.around(steps.join("\n"))}})`;
  return new Function("c", source)(constants) as Part<F>;
}
