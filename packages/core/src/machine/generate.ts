// Writes a plan's tick as straight code. With one call site for each node, the engine inlines the
// logic and never builds its argument or its result. node/interpret.ts defines the behaviour: any
// case that is not plainly good goes to the functions there.
import { isPromise, primitiveOf } from "../dimension/kind.js";
import { type AnyRequirement, recipeOf } from "../dimension/requirement.js";
import { declarationOf } from "../dimension/sd.js";
import { asyncLogic } from "../errors/messages.js";
import { admit, checkKeys } from "../node/interpret.js";
import type { Step } from "../node/step.js";
import type { Engine } from "./engine.js";
import type { Column, Plan } from "./plan.js";

export type Tick = (engine: Engine) => void;

/** Steps in one generated function. V8 inlines only so much into each. */
const STEPS_PER_FUNCTION = 8;

/** The only way that a user's text enters the code: as a string literal. */
const quote = JSON.stringify;

const settled = (value: unknown, engine: Engine, node: string): unknown =>
  typeof value === "object" && isPromise(value) ? engine.raise(asyncLogic("a lang"), { node }) : value;

// V8 shares type feedback between functions with the same source, which would mix up two models.
let serial = 0;

/** One function that runs `steps`, the first of which has the index `first`. */
function compile(plan: Plan, steps: readonly Step[], first: number, timed: boolean): Tick {
  const safe = plan.settings.safety === "safe";
  const constants: unknown[] = [];
  /** Variables that hold values of this tick. */
  const locals = new Map<Column, string>();

  const constant = (value: unknown): string => `c${constants.push(value) - 1}`;
  const columnOf = (name: string): Column => plan.columns.get(name) as Column;
  const slot = ({ numeric, offset, mask }: Column, tick: string): string =>
    numeric ? `N[${offset}+(${tick}&${mask})]` : `A[${offset}][${tick}&${mask}]`;
  const argument = (requires: readonly AnyRequirement[], step: Step, at: number): string =>
    `{${requires.map((entry) => `${quote(entry.key)}:${read(entry, step, at)}`)}}`;

  function read(entry: AnyRequirement, step: Step, at: number): string {
    const recipe = recipeOf(entry);
    const { form } = recipe;
    const slow = (): string => `${constant(recipe)}.get(e.views[${at}])`;
    if (!form) return slow();
    if (form.is === "lang")
      return `${constant(settled)}(${constant(form.logic)}(${argument(form.requires, step, at)}),e,${constant(step.name)})`;
    const column = columnOf(step.scope.rename(form.sd).name);
    const ago = form.ago * step.scope.stride;
    if (ago === 0) return locals.get(column) ?? slot(column, "t");
    // Both arms must be known numbers, or V8 boxes the value.
    const { fallback, value } = form.fallback ?? {};
    const isNumber = column.numeric && (typeof value === "number" || fallback === "Last");
    return `t<${ago}?${isNumber ? "+" : ""}${slow()}:${slot(column, `t-${ago}`)}`;
  }

  /** Code that calls `checkKeys` unless the result `r` has just the step's keys, in order. */
  function keysCheck(step: Step): string {
    const slow = `${constant(checkKeys)}(e,${constant(step)},r);`;
    if (step.results.length === 0) return `if(r!==undefined)${slow}`;
    const keys = step.results.map(({ key }) => `k===${quote(key)}`).join("||");
    return `n=0;for(k in r)n+=${keys}&&H.call(r,k)?1:1e6;if(n!==${step.results.length})${slow}`;
  }

  function write(step: Step, key: string, column: Column, sd: Column["sd"], local: string): string {
    const admitted = `${local}=${constant(admit)}(e,${constant(step)},${constant(sd)},${local});`;
    const primitive = primitiveOf(declarationOf(sd).kind);
    let check = "";
    if (step.role === "hold") check = "";
    else if (declarationOf(sd).copy || (safe && (!primitive || column.guards.length > 1))) check = admitted;
    else if (safe) check = `if(typeof ${local}!=="${primitive}")${admitted}`;
    if (column.numeric) check += `${local}=+${local};`;
    if (!column.cleared) locals.set(column, local);
    return `let ${local}=r[${quote(key)}];${check}${slot(column, "t")}=${local};`;
  }

  const body = steps.map((step, i) => {
    const at = first + i;
    let code = `r=${constant(step.logic)}(${argument(step.requires, step, at)});`;
    if (safe && step.role !== "hold") code += keysCheck(step);
    for (const [n, { key, sd }] of step.results.entries())
      code += write(step, key, columnOf(sd.name), sd, `v${i}_${n}`);
    if (step.scope.when) code = `if(${constant(step.scope.when)}(e)){${code}}`;
    return `e.at=${at};${code}${timed ? "e.lap();" : ""}`;
  });
  const source = `"use strict";//${serial++}
const H=Object.prototype.hasOwnProperty${constants.map((_, i) => `,c${i}=c[${i}]`).join("")};
return function tick(e){const t=e.tick,N=e.store.numbers,A=e.store.arrays;let r,n,k;
${body.join("\n")}}`;
  return new Function("c", source)(constants) as Tick;
}

function link(plan: Plan, timed: boolean): Tick {
  const parts: Tick[] = [];
  for (let first = 0; first < plan.steps.length; first += STEPS_PER_FUNCTION) {
    parts.push(compile(plan, plan.steps.slice(first, first + STEPS_PER_FUNCTION), first, timed));
  }
  if (parts.length === 1) return parts[0] as Tick;
  // This call site sees many functions, so V8 compiles each part alone, with a full inlining budget.
  return (engine) => {
    for (let i = 0; i < parts.length; i++) (parts[i] as Tick)(engine);
  };
}

let allowed: boolean | undefined;

function mayGenerate(): boolean {
  try {
    allowed ??= new Function("return true")() as boolean;
  } catch {
    allowed = false;
  }
  return allowed;
}

const made = new WeakMap<Plan, Tick[]>();

/** The plan's generated tick, or `undefined` if it must be interpreted. */
export function generate(plan: Plan, timed: boolean): Tick | undefined {
  if (plan.sparse || !mayGenerate()) return undefined;
  const ticks = made.get(plan) ?? [];
  made.set(plan, ticks);
  ticks[+timed] ??= link(plan, timed);
  return ticks[+timed];
}
