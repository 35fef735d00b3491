// Which steps run on a tick: each state, case and rate is a branch, and a gate picks one.
import type { Frame } from "../lang/frame.js";
import type { Branch, Step } from "./step.js";

/** Runs some of the steps of a tick. */
export type Part<F extends Frame> = (frame: F) => void;

export function runParts<F extends Frame>(parts: readonly Part<F>[], frame: F): void {
  // V8 does not inline through `call`, so each part is compiled alone, with a full budget for its nodes.
  for (let i = 0; i < parts.length; i++) (parts[i] as Part<F>).call(undefined, frame);
}

/** Whether a branch, and so each around it, has been picked in the tick that is in progress or has just finished. */
export const isPicked = (branch: Branch | undefined, frame: Frame): boolean =>
  !branch || (branch.gate.picked(frame).index === branch.index && isPicked(branch.parent, frame));

/** The branches of `steps` that lie under a rate or a plain `choose`. No cursor tells whether those ran. */
export function branchesWithoutCursor(steps: readonly Step[]): Branch[] {
  const charts = new Set(steps.flatMap(({ name, chart }) => (chart ? name : [])));
  const hasCursor = (branch: Branch | undefined): boolean =>
    !branch || (branch.state !== undefined && charts.has(branch.state.chart) && hasCursor(branch.parent));
  return [...new Set(steps.flatMap(({ scope: { branch } }) => (branch && !hasCursor(branch) ? branch : [])))];
}

/** The parts that run `steps`. `straight` makes those for a stretch that has no gate in it. */
export function arrange<F extends Frame>(
  steps: readonly Step[],
  straight: (from: number, to: number) => Part<F>[],
): Part<F>[] {
  let at = 0;

  /** The branch directly within `outer` that holds the next step, if any does. */
  function nextWithin(outer: Branch | undefined): Branch | undefined {
    let branch = steps[at]?.scope.branch;
    while (branch && branch.parent !== outer) branch = branch.parent;
    return branch;
  }

  function partsIn(branch: Branch | undefined): Part<F>[] {
    const parts: Part<F>[] = [];
    for (;;) {
      const from = at;
      while (at < steps.length && steps[at]?.scope.branch === branch) at++;
      if (at > from) for (const part of straight(from, at)) parts.push(part);
      const gate = nextWithin(branch)?.gate;
      if (!gate) return parts;
      const table: Part<F>[][] = [];
      for (let next = nextWithin(branch); next?.gate === gate; next = nextWithin(branch))
        table[next.index] = partsIn(next);
      parts.push((frame) => {
        const index = gate.pick(frame);
        gate.picked(frame).index = index;
        const picked = table[index];
        if (picked) runParts(picked, frame);
      });
    }
  }

  return partsIn(undefined);
}
