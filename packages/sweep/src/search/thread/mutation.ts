// Makes a run that is like another.
import { clamp, type Draws } from "../draws.js";
import type { Candidate } from "../job.js";
import { snapped } from "../places.js";
import { drawPlace, drawSignal, drawStyle } from "./sampling.js";
import type { Space, Variable } from "./space.js";

/** Changes a copy of one variable's places, in the spans from `from` up to `to`. */
type Edit = (row: number[], variable: Variable, from: number, to: number) => void;

export class Mutator {
  constructor(
    private readonly space: Space,
    private readonly draws: Draws,
  ) {}

  /** One of `indexes`, or several. */
  private some(indexes: readonly number[]): number[] {
    const { draws } = this;
    const [first, others] = [draws.pick(indexes), draws.pick([0, 0, 0.5, 1])];
    return indexes.filter((index) => index === first || draws.chance(others));
  }

  /** Edits the spans of some variables that hold the ticks from `first` to `last`. */
  private edited(parent: Candidate, indexes: readonly number[], first: number, last: number, edit: Edit): Candidate {
    const places = parent.places.map((row, i) => {
      if (!indexes.includes(i)) return row;
      const [variable, copy] = [this.space.at(i), [...row]];
      edit(copy, variable, variable.spanAt(first), Math.min(row.length, variable.spanAt(last) + 1));
      return copy;
    });
    return { seed: parent.seed, places };
  }

  private fill(extreme: number): Edit {
    return (row, variable, from, to) => row.fill(drawPlace(variable, extreme, this.draws), from, to);
  }

  /** Moves the values a little, all alike or each by itself. One that has only a few moves by one of those at least. */
  private nudge(): Edit {
    const { draws } = this;
    const [reach, alike] = [draws.scale(0.004, 0.6), draws.chance(0.5)];
    return (row, { levels, ordered }, from, to) => {
      const step = (): number => draws.normal() * Math.max(ordered ? reach : 1, 1 / levels);
      const common = step();
      for (let span = from; span < to; span++)
        row[span] = snapped((row[span] as number) + (alike ? common : step()), levels);
    };
  }

  private redraw(): Edit {
    const style = drawStyle(this.draws);
    return (row, variable, from, to) => {
      for (const [i, place] of drawSignal(variable, to - from, style, this.draws).entries()) row[from + i] = place;
    };
  }

  /** Makes all that follows happen later, or sooner. */
  private shift(): Edit {
    const later = this.draws.chance(0.5);
    return (row, _, from, to) => {
      const [old, by] = [[...row], later ? from - to : to - from];
      for (let span = from; span < row.length; span++)
        row[span] = old[clamp(span + by, Math.max(0, from - 1), row.length - 1)] as number;
    };
  }

  /** Lets the value before the spans, or the one after, take them over. */
  private stretch(): Edit {
    const before = this.draws.chance(0.5);
    return (row, _, from, to) => row.fill(row[clamp(before ? from - 1 : to, 0, row.length - 1)] as number, from, to);
  }

  /** Changes what holds for the whole run. */
  constants(parent: Candidate): Candidate {
    const edit = this.draws.chance(0.5) ? this.nudge() : this.fill(0.15);
    return this.edited(parent, this.some(this.space.constant), 0, 0, edit);
  }

  /** Changes something that may bear on `tick`. */
  before(parent: Candidate, tick: number): Candidate {
    const { space, draws } = this;
    const { timed, constant } = space;
    if (draws.chance(constant.length / (constant.length + 2 * timed.length))) return this.constants(parent);
    const indexes = this.some(timed);
    const span = space.at(indexes[0] as number).startOf(1);
    if (draws.chance(0.15)) return this.edited(parent, indexes, tick, tick, this.nudge());
    const back = draws.chance(0.5) ? draws.scale(span, tick + span) - span : draws.uniform() * (tick + 1);
    const first = Math.max(0, tick - Math.floor(back));
    const length = draws.chance(0.4) ? 0 : Math.floor(draws.scale(span, tick - first + 2 * span) - span / 2);
    const edits = [
      this.fill(1),
      this.fill(0.5),
      this.nudge(),
      this.nudge(),
      this.redraw(),
      this.shift(),
      this.stretch(),
    ];
    return this.edited(parent, indexes, first, first + length, draws.pick(edits));
  }

  /** Keeps the run as it is up to `tick`, and goes on in another way as far as `last`: with one new value, if it `holds`. */
  after(parent: Candidate, tick: number, last: number, holds = false): Candidate {
    const { space, draws } = this;
    const redraw = holds ? this.fill(0.15) : this.redraw();
    const changed = draws.chance(0.5) ? space.timed : this.some(space.timed);
    const keepsOthers = draws.chance(0.5);
    return this.edited(parent, keepsOthers ? changed : space.timed, tick, last, (row, variable, now, to) => {
      if (now + 1 >= to) return;
      if (changed.some((i) => space.at(i) === variable)) redraw(row, variable, now + 1, to);
      else row.fill(row[now] as number, now + 1, to);
    });
  }

  /** Makes all that some varies do happen a little later, or sooner. */
  retimed(parent: Candidate): Candidate {
    const indexes = this.some(this.space.timed);
    const by = this.draws.scale(1, 16) * this.space.at(indexes[0] as number).startOf(1);
    return this.edited(parent, indexes, 0, Math.floor(by) - 1, this.shift());
  }

  /** Has a vary take a new value in the span of `tick`, and keep it. */
  switched(parent: Candidate, tick: number): Candidate {
    const { space, draws } = this;
    return this.edited(parent, [draws.pick(space.timed)], tick, space.ticks, (row, variable, from, to) => {
      const place = drawPlace(variable, 0.7, draws);
      row.fill(place === row[Math.max(0, from - 1)] ? snapped(1 - place, variable.levels) : place, from, to);
    });
  }

  /** The candidate that is `share` of the way from `a` to `b`. What has no order stays as in `a`. */
  blend(a: Candidate, b: Candidate, share: number): Candidate {
    const places = a.places.map((row, i) => {
      const [{ ordered, levels }, other] = [this.space.at(i), b.places[i] as readonly number[]];
      return ordered && row !== other
        ? row.map((place, span) => snapped(place + share * ((other[span] as number) - place), levels))
        : row;
    });
    return { seed: a.seed, places };
  }
}
