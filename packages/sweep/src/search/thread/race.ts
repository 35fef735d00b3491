// Looks for a race. If two events come in one order in one run and in the other in another, then somewhere between
// those runs they fall on one tick, and bisection finds it.
import type { Candidate } from "../job.js";
import type { Trial } from "./simulator.js";
import { isEvent } from "./trace.js";
import type { Trials } from "./trials.js";

/** Enough halvings to find one tick in a long run. */
const MAX_STEPS = 16;
const MAX_EVENTS = 60;

type Pair = readonly [string, string];

/** How many ticks the second event came after the first. One that never came is infinitely late. */
function gapIn({ trace: { situations } }: Trial, [first, second]: Pair): number {
  return (situations.get(second) ?? Infinity) - (situations.get(first) ?? Infinity);
}

/** The pairs of events that come in their own order in `a`, and the other way round in `b`. */
function swapped(a: Trial, b: Trial): Pair[] {
  const keys = new Set([...a.trace.situations, ...b.trace.situations].flatMap(([key, tick]) => (tick > 0 ? key : [])));
  const events = [...keys].filter(isEvent).slice(-MAX_EVENTS);
  return events
    .flatMap((first) => events.map((second): Pair => [first, second]))
    .filter((pair) => gapIn(a, pair) > 0 && gapIn(b, pair) < 0);
}

async function bisect(trials: Trials, a: Trial, b: Trial, pair: Pair): Promise<void> {
  const { space, mutator, draws } = trials;
  let [early, late] = [a, b];
  // It closes in on the gaps to either side of this. Half the time one of those is 0, and otherwise they are a few ticks.
  const tie = draws.pick([1, -1]) * (draws.chance(0.5) ? 0.5 : 1.5 + draws.below(4));
  for (let step = 0; step < MAX_STEPS && trials.goesOn(); step++) {
    const [above, below] = [gapIn(early, pair) - tie, gapIn(late, pair) - tie];
    if (above - below <= 1) return;
    // Where both gaps are known, every other step goes to where a straight line between them would cross.
    const share = step % 2 === 0 && above - below < Infinity ? above / (above - below) : 0.5;
    const candidate = mutator.blend(early.candidate, late.candidate, share);
    if ([early, late].some((end) => space.divergence(end.candidate, candidate) === Infinity)) return;
    const trial = await trials.run(candidate);
    if (!trial) return;
    if (gapIn(trial, pair) > tie) early = trial;
    else late = trial;
  }
}

/** Has a vary change on the very tick of an event, or next to it. */
async function collide(trials: Trials, base: Candidate): Promise<void> {
  const { space, mutator, draws, simulator } = trials;
  for (let parent = base; trials.goesOn(); parent = mutator.retimed(base)) {
    simulator.adopt(parent);
    const trial = await trials.run(parent);
    if (!trial) return;
    const events = [...trial.trace.situations].flatMap(([key, tick]) => (isEvent(key) && tick > 0 ? tick : []));
    const ticks = [...new Set(events.flatMap((tick) => [tick - 1, tick, tick + 1]))];
    const starts = ticks.filter((tick) =>
      space.timed.some((i) => space.at(i).startOf(space.at(i).spanAt(tick)) === tick),
    );
    for (let left = 3 * starts.length; left > 0 && trials.goesOn(space.ticks / 2); left--) {
      const tick = draws.pick(starts);
      await trials.run(mutator.switched(parent, tick), tick + Math.ceil(space.ticks / 20 / (1 - draws.uniform())));
    }
  }
}

export async function race(trials: Trials, from: Candidate | undefined): Promise<void> {
  const { space, mutator, draws } = trials;
  const base = from ?? trials.sample();
  const blends = space.variables.some(({ ordered }) => ordered);
  if (space.timed.length > 0 && (!blends || draws.chance(0.4))) return collide(trials, base);
  const tried: Trial[] = [];
  while (trials.goesOn()) {
    // All differ from the base only in what can be blended.
    const other = space.constant.length > 0 && draws.chance(0.5) ? mutator.constants(base) : trials.sample();
    const trial = await trials.run(tried.length === 0 ? base : mutator.blend(base, other, 1));
    if (!trial) return;
    const swaps = tried.map((earlier) => ({ earlier, pairs: swapped(earlier, trial) })).filter(({ pairs }) => pairs[0]);
    tried.push(trial);
    if (swaps.length === 0) continue;
    const { earlier, pairs } = draws.pick(swaps);
    await bisect(trials, earlier, trial, draws.pick(pairs));
  }
}
