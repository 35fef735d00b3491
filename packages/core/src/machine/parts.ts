// Makes the functions that a tick calls: generated where the host allows that, and the interpreter elsewhere.
import { recipeOf } from "../dimension/requirement.js";
import { arrange, type Part, runParts } from "../node/branches.js";
import type { Step } from "../node/step.js";
import { compile } from "./compile.js";
import { interpreter } from "./interpreter.js";
import { EARLY, isCounted } from "./key-counting.js";
import { ringLayout } from "./layout.js";
import type { Plan } from "./plan.js";
import type { RingFrame } from "./ring-frame.js";

// V8 inlines about 900 bytes of bytecode into one function, and a node that is left out has its argument and
// its result built. Logic tends to grow with what it reads and gives, so these stand in for its size.
const ROOM = 30;
/** The allowance for the code behind a lang, `random` and the like. */
const INDIRECT = 8;

/** The count starts again here, to stay a small integer. */
const MAX_RUNS = 2 ** 30 - 1;

/** A model that is started again and again, as in a sweep, has so many early ticks that they too are worth generating. */
const WORTH_GENERATING = 10 * EARLY;

const sizeOf = ({ requires, results }: Step): number =>
  requires.reduce((sum, entry) => sum + (recipeOf(entry).form?.is === "value" ? 1 : INDIRECT), 1 + results.length);

/** Cuts the steps `from` up to `to` into chunks that V8 will inline whole. */
export function chunksOf(plan: Plan, from: number, to: number): [from: number, to: number][] {
  const starts: number[] = [];
  for (let at = from, room = 0; at < to; at++) {
    const size = sizeOf(plan.steps[at] as Step);
    if (size > room) {
      starts.push(at);
      room = ROOM;
    }
    room -= size;
  }
  return starts.map((start, i) => [start, starts[i + 1] ?? to]);
}

// Asked once, since a Content Security Policy may report each attempt.
let allowed: boolean | undefined;

/** Whether a plan's tick is generated. */
export function isGenerated({ settings, sparse }: Plan): boolean {
  if (settings.strict || sparse) return false;
  try {
    allowed ??= new Function("return true")() as boolean;
  } catch {
    allowed = false;
  }
  return allowed;
}

/** A tick of `plan`, as functions to call in turn. `timed` ends each step with a lap, and `counted` looks for extra keys. */
export const partsOf = (plan: Plan, timed: boolean, counted: boolean): Part<RingFrame>[] =>
  arrange(plan.steps, (from, to): Part<RingFrame>[] => {
    const { safety, strict } = plan.settings;
    const made = (counts: boolean): Part<RingFrame>[] =>
      isGenerated(plan)
        ? chunksOf(plan, from, to).map((chunk) => compile(plan, ...chunk, ringLayout(plan, timed), counts))
        : [interpreter(plan, from, to, timed, counts)];
    function careful(): Part<RingFrame> {
      let [parts, runs] = [[interpreter(plan, from, to, timed, true)], 0];
      return (engine) => {
        if (engine.tick < EARLY && !timed && ++runs === WORTH_GENERATING) parts = made(true);
        runParts(parts, engine);
      };
    }
    if (counted || strict) return [careful()];
    const quick = made(false);
    if (safety === "unsafe" || !plan.steps[from]?.scope.branch) return quick;
    // Within a state, a mode or a rate, the early runs may come on any tick.
    const early = [careful()];
    const [only, second] = quick;
    return [
      (engine) => {
        const run = engine.runs[from] as number;
        if (isCounted(run)) runParts(early, engine);
        else if (second) runParts(quick, engine);
        else only?.(engine);
        engine.runs[from] = (run + 1) & MAX_RUNS;
      },
    ];
  });
