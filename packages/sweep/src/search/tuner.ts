// Chooses the settings to try when tuning: first some that cover the space, then the lowest of a surface fitted to the scores.
import type { Value } from "../case.js";
import { type Axis, scaleOf, sizeOf } from "../cases/grid.js";
import { haltonAxis } from "../cases/halton.js";
import type { SweepSetting } from "../options.js";
import { Draws } from "./draws.js";
import { snapped } from "./places.js";
import { distance, type Point, propose, spacingAt } from "./surrogate.js";

type Places = readonly number[];

/** One in this many of the later settings covers the space too. */
const EXPLORE_EVERY = 6;
/** An optimum that is surrounded this closely is settled, and the tuner moves on to the best point `ELSEWHERE`. */
const SETTLED = 0.005;
const ELSEWHERE = 0.2;
/** How many points in a row may have been tried already, before the space counts as used up. */
const MAX_REPEATS = 2000;

/** Where a value lies on an axis. It is outside 0 to 1 if the axis does not have it. */
function placeOf(axis: Axis, value: Value | undefined): number {
  const [from, to] = axis.values as [number, number];
  if (!axis.sampled) return (axis.values.indexOf(value as Value) + 0.5) / sizeOf(axis);
  return axis.integer ? (Number(value) - from + 0.5) / sizeOf(axis) : (Number(value) - from) / (to - from);
}

export class Tuner {
  private readonly chosen: readonly Axis[];
  private readonly draws: Draws;
  private readonly halton: readonly ((index: number) => number)[];
  private readonly results: { readonly x: Places; readonly setting: SweepSetting }[] = [];
  private readonly tried = new Set<string>();
  private readonly settled: Places[] = [];
  private drawn = 0;

  /** `total` is how many settings it will be asked for. */
  constructor(
    private readonly axes: readonly Axis[],
    private readonly defaults: Readonly<Record<string, Value>>,
    private readonly sign: number,
    private readonly total: number,
    seed: number,
  ) {
    this.chosen = axes.filter((axis) => sizeOf(axis) > 1);
    this.draws = new Draws(seed, "tuner");
    this.halton = this.chosen.map((_, i) => haltonAxis(i, seed));
  }

  valuesAt(x: Places): Value[] {
    return this.axes.map((axis) => scaleOf(axis)(x[this.chosen.indexOf(axis)] ?? 0));
  }

  add(x: Places, setting: SweepSetting): void {
    this.results.push({ x, setting });
  }

  /** The next settings, which can run side by side. How many does not depend on the threads. It is empty at the end. */
  round(): Places[] {
    const { total, tried, chosen } = this;
    const isFirst = tried.size === 0;
    const width = isFirst ? Math.max(chosen.length + 2, total / 4) : Math.max(2, total / 40);
    const points = this.points();
    const round: Places[] = [];
    while (round.length < width && tried.size < total) {
      const explores = isFirst || tried.size % EXPLORE_EVERY === 0;
      const guess = tried.size === 0 ? this.atDefaults() : explores ? undefined : this.fitted(points, round);
      const x = this.untried(guess) ?? this.covering();
      if (!x) break;
      round.push(x);
    }
    return round;
  }

  private snap(x: Places): Places {
    return this.chosen.map((axis, i) => snapped(x[i] as number, sizeOf(axis)));
  }

  private untried(x: Places | undefined): Places | undefined {
    const key = x && JSON.stringify(this.valuesAt(x));
    if (key === undefined || this.tried.has(key)) return undefined;
    this.tried.add(key);
    return x;
  }

  /** The model's own values come first, so that the best is no worse than they are. */
  private atDefaults(): Places | undefined {
    const x = this.chosen.map((axis) => placeOf(axis, this.defaults[axis.name]));
    return x.every((place) => place >= 0 && place <= 1) ? x : undefined;
  }

  private covering(): Places | undefined {
    for (let repeats = 0; repeats < MAX_REPEATS; repeats++) {
      const index = this.drawn++;
      const x = this.untried(this.snap(this.halton.map((placeAt) => placeAt(index))));
      if (x) return x;
    }
    return undefined;
  }

  /** The results in the order of their ranking, each with a height that keeps that order. */
  private points(): Point[] {
    const { results, sign } = this;
    const scores = results.map(({ setting }) => sign * setting.score);
    const finite = scores.filter(Number.isFinite);
    const [least, greatest] = [
      finite.reduce((a, b) => Math.min(a, b), Infinity),
      finite.reduce((a, b) => Math.max(a, b), -Infinity),
    ];
    const heightOf = (score: number): number =>
      Number.isFinite(score) ? (score - least) / (greatest - least || 1) : score < 0 ? 0 : 1;
    return results
      .map(({ x, setting }, i) => ({ x, y: 1.5 * setting.failed + heightOf(scores[i] as number) }))
      .sort((a, b) => a.y - b.y);
  }

  private fitted(points: readonly Point[], pending: readonly Places[]): Places | undefined {
    const { settled } = this;
    const centre = points.find(({ x }) => settled.every((other) => distance(x, other) > ELSEWHERE))?.x;
    if (!centre) return undefined;
    if (spacingAt(centre, points) < SETTLED) settled.push(centre);
    return propose({ centre, points, pending, snap: (x) => this.snap(x) }, this.draws);
  }
}
