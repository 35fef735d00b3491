// Runs a body's steps for every member. The code is generated once, whatever their number.

import type { View } from "../lang/view.js";
import { compile } from "../machine/compile.js";
import { isCounted } from "../machine/key-counting.js";
import { chunksOf, isGenerated } from "../machine/parts.js";
import type { Plan } from "../machine/plan.js";
import { arrange, type Part, runParts } from "../node/branches.js";
import { runStep } from "../node/run-step.js";
import type { Step } from "../node/step.js";
import type { MemberFrame } from "./member-frame.js";
import { rowsLayout, type Slot } from "./rows-layout.js";

type MemberPart = Part<MemberFrame>;

/** The count of a stretch's runs starts again here, to stay a small integer. */
const MAX_RUNS = 2 ** 30 - 1;

/** Counts a run of the stretch that begins at `from`, and tells whether it is one that looks for extra keys. */
function countRun({ runs, settings }: MemberFrame, from: number): boolean {
  const run = runs[from] as number;
  runs[from] = (run + 1) & MAX_RUNS;
  return isCounted(run) && settings.safety !== "unsafe";
}

function interpret(frame: MemberFrame, from: number, to: number, counted: boolean): void {
  for (let at = from; at < to; at++) {
    frame.at = at;
    runStep(frame.plan.steps[at] as Step, frame.views[at] as View, frame, counted);
  }
}

/** Each member in turn goes through all the steps. */
function memberByMember(plan: Plan, slots: Map<string, Slot>): MemberPart {
  const parts = arrange(plan.steps, (from, to): MemberPart[] => {
    const generated: MemberPart[] | undefined = isGenerated(plan)
      ? chunksOf(plan, from, to).map((stretch) => compile(plan, ...stretch, rowsLayout(plan, slots, false), false))
      : undefined;
    return [
      (frame) => {
        const counted = countRun(frame, from);
        if (generated && !counted) runParts(generated, frame);
        else interpret(frame, from, to, counted);
      },
    ];
  });
  return (frame) => {
    for (let row = 0; row < frame.roster.keys.length; row++) {
      frame.select(row);
      runParts(parts, frame);
    }
  };
}

/** A few steps at a time go over all the members, which lets V8 check each array once, and not once for each member. */
function stretchByStretch(plan: Plan, slots: Map<string, Slot>): MemberPart {
  const { length } = plan.steps;
  const loops: MemberPart[] = isGenerated(plan)
    ? chunksOf(plan, 0, length).map((stretch) => compile(plan, ...stretch, rowsLayout(plan, slots, true), false))
    : [
        (frame) => {
          for (let row = frame.from; row < frame.to; row++) {
            frame.select(row);
            interpret(frame, 0, length, false);
          }
        },
      ];
  return (frame) => {
    frame.from = 0;
    frame.to = frame.roster.keys.length;
    if (frame.to > 0 && countRun(frame, 0)) {
      frame.select(frame.from++);
      interpret(frame, 0, length, true);
    }
    let failure: { readonly thrown: unknown; readonly at: number } | undefined;
    for (const loop of loops) {
      try {
        loop.call(undefined, frame);
      } catch (thrown) {
        // A member further up the list may yet fail in a later stretch, and the first in the list is the one to name.
        failure = { thrown, at: frame.at };
        frame.to = frame.row;
      }
    }
    if (!failure) return;
    frame.select(frame.to);
    frame.at = failure.at;
    throw failure.thrown;
  };
}

/** The function that runs a tick of all members, once their frame has begun it. If it throws, the frame tells where. */
export function bodyRunner(plan: Plan): MemberPart {
  const { steps } = plan;
  const slots = new Map<string, Slot>();
  // A gate and its branches, or the steps of one node, tell each other things within a member's turn.
  const isPlain =
    !steps.some(({ scope }) => scope.branch) && new Set(steps.map(({ name }) => name)).size === steps.length;
  const run = isPlain ? stretchByStretch(plan, slots) : memberByMember(plan, slots);
  const wanted = [...slots.values()];
  return (frame) => {
    frame.slots = wanted.map(({ sd, ago }) => (sd ? frame.findAll(sd, ago) : frame.formerRows(ago)));
    run(frame);
  };
}
