// Makes the functions that a tick calls: generated where the host allows that, and the interpreter elsewhere.
import { recipeOf } from "../dimension/requirement.js";
import type { View } from "../lang/view.js";
import { arrange } from "../node/branches.js";
import { interpret } from "../node/interpret.js";
import type { Step } from "../node/step.js";
import { compile, type Part } from "./compile.js";
import { sourceOf } from "./literal.js";
import type { Plan } from "./plan.js";

// V8 inlines about 900 bytes of bytecode into one function, and a node that is left out has its
// argument and its result built. A word of source comes to about four bytes.
const WORDS_PER_FUNCTION = 180;
/** The allowance for the code behind a lang, `random` and the like. */
const WORDS_PER_REQUIREMENT = 50;

const wordsOf = ({ logic, requires }: Step): number =>
  sourceOf(logic).split(/\W+/).length +
  requires.filter((entry) => recipeOf(entry).form?.is !== "value").length * WORDS_PER_REQUIREMENT;

function generated(plan: Plan, from: number, to: number, timed: boolean): Part[] {
  const starts: number[] = [];
  for (let at = from, room = 0; at < to; at++) {
    const words = wordsOf(plan.steps[at] as Step);
    if (words > room) {
      starts.push(at);
      room = WORDS_PER_FUNCTION;
    }
    room -= words;
  }
  return starts.map((start, i) => compile(plan, plan.steps.slice(start, starts[i + 1] ?? to), start, timed));
}

const interpreted = (plan: Plan, from: number, to: number, timed: boolean): Part[] => [
  (engine) => {
    for (let at = from; at < to; at++) {
      engine.at = at;
      interpret(plan.steps[at] as Step, engine.views[at] as View, engine);
      if (timed) engine.lap();
    }
  },
];

// Asked once, since a Content Security Policy may report each attempt.
let allowed: boolean | undefined;

function mayGenerate(): boolean {
  try {
    allowed ??= new Function("return true")() as boolean;
  } catch {
    allowed = false;
  }
  return allowed;
}

/** A tick of `plan`, as functions to call in turn. `timed` ends each step with a lap. */
export const partsOf = (plan: Plan, timed: boolean): Part[] =>
  arrange(plan.steps, (from, to) => (!plan.sparse && mayGenerate() ? generated : interpreted)(plan, from, to, timed));
