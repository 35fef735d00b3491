// Goes on from a situation in many ways, and moves on to each that is new, or is reached sooner than before.
import type { Scored, SituationKind } from "../job.js";
import type { Trials } from "./trials.js";

/** The share of the ticks that goes to changing how the situation was reached, since that may doom all that follows. */
const REWRITES = 0.25;

export async function explore(trials: Trials, kind: SituationKind, start: string, from: Scored): Promise<void> {
  const { space, draws, mutator, simulator } = trials;
  const spans = space.timed.map((i) => space.at(i).startOf(1));
  const briefest = spans.length > 0 ? Math.min(...spans) : 0;
  let [key, { candidate: parent, tick }] = [start, from];
  let [spent, rewritten] = [0, 0];
  simulator.adopt(parent);
  while (trials.goesOn(space.ticks / 2)) {
    const rewrites = space.timed.length === 0 || rewritten < REWRITES * spent;
    // There is no telling how long the next step takes, so each order of magnitude gets an equal share of the ticks.
    const least = Math.max(2 * briefest + 1, space.ticks / 100, rewrites ? tick / 2 : 0);
    const end = tick + 1 + Math.ceil(least / (1 - draws.uniform()));
    const candidate = rewrites ? mutator.before(parent, tick) : mutator.after(parent, tick, end);
    if (spent > 0 && space.divergence(parent, candidate) === Infinity) continue;
    const trial = await trials.run(candidate, end);
    if (!trial) return;
    spent += trial.to - trial.from;
    if (rewrites) rewritten += trial.to - trial.from;
    const next = trial.sooner.findLast((it) => it.tick >= trial.from && (it.kind === "state" || it.kind === kind));
    const again = trial.trace.situations.get(key);
    if (next) ({ key, tick } = next);
    else if (rewrites && again !== undefined && (again <= tick || draws.chance(0.3))) tick = again;
    else continue;
    parent = candidate;
    simulator.adopt(parent, trial.checkpoints);
  }
}
