// Lowers one score: changes the best run so far, and keeps each change that is no worse.
import type { Candidate, Descent, Scored } from "../job.js";
import { type Point, propose } from "../surrogate.js";
import type { Trials } from "./trials.js";

/** The most numbers in a candidate for which a surface is fitted, and how many trials are kept for that. */
const MAX_FITTED = 32;
const MAX_POINTS = 80;
/** The most new runs that a descent that starts again picks from. */
const STARTS = 3;
/** A gain of less than this share of the score does not count as progress. */
const PROGRESS = 0.01;

/** Where the score is flat there is nothing to descend, so it goes on sampling. */
async function bestOfNew(trials: Trials, key: string): Promise<Scored | undefined> {
  const starts: Scored[] = [];
  const wanted = 2 + trials.draws.below(STARTS - 1);
  const isFlat = (): boolean => starts.every(({ score }) => score === starts[0]?.score);
  while ((starts.length < wanted || isFlat()) && trials.goesOn()) {
    const trial = await trials.run(trials.sample());
    const scored = trial && trials.scoreOf(trial, key);
    if (scored) starts.push(scored);
  }
  return isFlat() ? undefined : starts.reduce((a, b) => (b.score < a.score ? b : a));
}

export async function descend(
  trials: Trials,
  key: string,
  from: Scored | Descent | undefined,
): Promise<Descent | undefined> {
  const { space, draws, mutator, simulator } = trials;
  const start = from ?? (await bestOfNew(trials, key));
  if (!start) return undefined;
  const fits = space.size <= MAX_FITTED && space.variables.some(({ ordered }) => ordered);
  const pointsOf = ({ candidate, score }: Scored): Point[] => (fits ? [{ x: candidate.places.flat(), y: score }] : []);
  let { stalled = 0, points = pointsOf(start) } = start as Partial<Descent>;
  let best: Scored = start;
  /** The run before the best, if the last trial was a gain. */
  let behind: Candidate | undefined;

  function fitted(): Candidate | undefined {
    const { seed, places } = best.candidate;
    const snap = (x: readonly number[]): number[] => space.fromFlat(seed, x).places.flat();
    const x = propose({ centre: places.flat(), points, snap }, draws);
    return x && space.fromFlat(seed, x);
  }

  function next(): Candidate {
    const { candidate, tick } = best;
    if (behind && space.timed.length > 0 && draws.chance(0.5))
      return mutator.blend(candidate, behind, -draws.scale(0.7, 2));
    const guess = fits && draws.chance(space.timed.length > 0 ? 0.25 : 0.8) ? fitted() : undefined;
    if (guess) return guess;
    return space.timed.length > 0 && draws.chance(0.15)
      ? mutator.after(candidate, tick, space.ticks)
      : mutator.before(candidate, tick);
  }

  simulator.adopt(best.candidate);
  while (trials.goesOn()) {
    const candidate = next();
    behind = undefined;
    const first = space.divergence(best.candidate, candidate);
    if (first === Infinity) continue;
    // A change mostly moves the lowest point only a little, so half the trials end soon after it.
    const slack = draws.chance(0.5) ? Infinity : Math.ceil(draws.scale(space.ticks / 20, space.ticks / 4));
    const trial = await trials.run(candidate, Math.max(first, best.tick) + 1 + slack);
    const scored = trial && trials.scoreOf(trial, key);
    stalled++;
    if (!scored) continue;
    points = [...points, ...pointsOf(scored)].slice(-MAX_POINTS);
    if (scored.score > best.score) continue;
    if (scored.score < best.score) behind = best.candidate;
    if (best.score - scored.score > PROGRESS * Math.abs(best.score)) stalled = 0;
    best = scored;
    simulator.adopt(candidate, trial.checkpoints);
  }
  return { candidate: best.candidate, score: best.score, tick: best.tick, stalled, points };
}
