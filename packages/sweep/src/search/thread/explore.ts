// Goes on from a situation in many ways, and moves on to each that is new, or is reached sooner than before.
import type { Scored, SituationKind } from "../job.js";
import { isExit } from "./trace.js";
import type { Trials } from "./trials.js";

/**
 * The shares of the ticks. A short trial goes as far as the next values of the varies, and a long one any distance. A
 * rewrite changes how the situation was reached, since that may doom all that follows.
 */
const SHARES = { short: 0.45, long: 0.35, rewrite: 0.2 };
type Move = keyof typeof SHARES;

export async function explore(trials: Trials, kind: SituationKind, start: string, from: Scored): Promise<void> {
  const { space, draws, mutator, simulator } = trials;
  const spent: Record<Move, number> = { short: 0, long: 0, rewrite: 0 };
  const moves: Move[] = space.timed.length > 0 ? ["short", "long", "rewrite"] : ["rewrite"];
  let [key, { candidate: parent, tick }] = [start, from];

  function endOf(move: Move): number {
    const variable = space.at(draws.pick(space.timed.length > 0 ? space.timed : space.constant));
    const nextEnds = variable.spans > 1 ? variable.startOf(variable.spanAt(tick) + 2) : tick;
    if (move === "short") return nextEnds + 1 + draws.below(2);
    // There is no telling how long the next step takes, so each order of magnitude gets an equal share of the ticks.
    const least = Math.max(nextEnds - tick + 1, space.ticks / 50, move === "rewrite" ? tick / 4 : 0);
    return tick + 1 + Math.ceil(least / (1 - draws.uniform()));
  }

  simulator.adopt(parent);
  for (let isFirst = true; trials.goesOn(space.ticks / 2); isFirst = false) {
    const move = moves.reduce((a, b) => (spent[b] / SHARES[b] < spent[a] / SHARES[a] ? b : a));
    const end = endOf(move);
    const candidate =
      move === "rewrite" ? mutator.before(parent, tick) : mutator.after(parent, tick, end, move === "short");
    const first = space.divergence(parent, candidate);
    // A move that can change nothing must not keep the others waiting.
    spent[move]++;
    if (!isFirst && first === Infinity) continue;
    const trial = await trials.run(candidate, end);
    if (!trial) return;
    spent[move] += trial.to - Math.max(trial.from, Math.min(first, tick));
    // An exit that is new, but leads to a state that is not, is mostly a way back.
    const next = trial.sooner.findLast((it) => !isExit(it.key) && (it.kind === "state" || it.kind === kind));
    const again = trial.trace.situations.get(key);
    if (next) ({ key, tick } = next);
    else if (move === "rewrite" && again !== undefined && (again <= tick || draws.chance(0.3))) tick = again;
    else continue;
    parent = candidate;
    simulator.adopt(parent, trial.checkpoints);
  }
}
