// What a search may choose: each parameter that has several values, and each span of each `vary`.
import type { Plan } from "@sd-logic/core/internal";
import { type Vary, variesOf } from "@sd-logic/verify/internal";
import type { Value } from "../../case.js";
import { type Axis, scaleOf, sizeOf } from "../../cases/grid.js";
import { clamp } from "../draws.js";
import type { Candidate, Run } from "../job.js";
import { isOrdered, snapped } from "../places.js";

export interface Variable {
  /** How many values a run has of it, one after another. */
  readonly spans: number;
  /** How many different ones it can take. */
  readonly levels: number;
  /** Whether neighbouring places give values that are alike. */
  readonly ordered: boolean;
  /** The place of its plainest value: the nearest to 0, or the first. */
  readonly rest: number;
  spanAt(tick: number): number;
  startOf(span: number): number;
}

const restIn = ([min, max]: readonly [number, number]): number => (min < max ? clamp(-min / (max - min)) : 0);

function variableOfAxis(axis: Axis): Variable {
  const levels = sizeOf(axis);
  const rest = snapped(axis.sampled ? restIn(axis.values as [number, number]) : 0, levels);
  return { spans: 1, levels, ordered: isOrdered(axis), rest, spanAt: () => 0, startOf: () => 0 };
}

function variableOfVary({ range, options = [], spanAt, startOf }: Vary, ticks: number): Variable {
  const levels = range ? Infinity : options.length;
  const ascends = (value: unknown, i: number): boolean =>
    typeof value === "number" && (i === 0 || value > (options[i - 1] as number));
  const ordered = range !== undefined || options.every(ascends);
  return {
    spans: spanAt(ticks - 1) + 1,
    levels,
    ordered,
    rest: snapped(range ? restIn(range) : 0, levels),
    spanAt,
    startOf,
  };
}

function choiceAt({ range, options = [] }: Vary, place: number): number {
  if (!range) return Math.floor(place * options.length);
  const [min, max] = range;
  return place >= 1 ? max : Math.min(max, min + place * (max - min));
}

export class Space {
  /** The parameters that have several values, then the varies. */
  readonly variables: readonly Variable[];
  /** The indexes of those that change within a run, and of the others. */
  readonly timed: readonly number[];
  readonly constant: readonly number[];
  /** How many numbers a candidate has. */
  readonly size: number;
  private readonly chosen: readonly Axis[];
  private readonly varies: readonly Vary[];
  private readonly choices = new WeakMap<readonly number[], number[]>();

  constructor(
    plan: Plan,
    private readonly axes: readonly Axis[],
    readonly ticks: number,
  ) {
    this.chosen = axes.filter((axis) => sizeOf(axis) > 1);
    this.varies = variesOf(plan);
    this.variables = [...this.chosen.map(variableOfAxis), ...this.varies.map((vary) => variableOfVary(vary, ticks))];
    const indexes = [...this.variables.keys()];
    this.timed = indexes.filter((i) => this.at(i).spans > 1);
    this.constant = indexes.filter((i) => this.at(i).spans === 1);
    this.size = this.variables.reduce((sum, { spans }) => sum + spans, 0);
  }

  at(index: number): Variable {
    return this.variables[index] as Variable;
  }

  runOf({ seed, places }: Candidate): Run {
    const values = this.axes.map((axis): Value => scaleOf(axis)(places[this.chosen.indexOf(axis)]?.[0] ?? 0));
    const choices = this.varies.map((vary, i) => {
      const row = places[this.chosen.length + i] as readonly number[];
      const own = this.choices.get(row) ?? row.map((place) => choiceAt(vary, place));
      this.choices.set(row, own);
      return [vary.name, own];
    });
    return { seed, values, choices: Object.fromEntries(choices) };
  }

  /** The first tick on which two candidates' runs may differ, or `Infinity`. */
  divergence(a: Candidate, b: Candidate): number {
    if (a.seed !== b.seed) return 0;
    return a.places.reduce((first, row, i) => {
      const other = b.places[i] as readonly number[];
      const span = row === other ? -1 : row.findIndex((place, j) => place !== other[j]);
      return span < 0 ? first : Math.min(first, this.at(i).startOf(span));
    }, Infinity);
  }

  /** A candidate from all its places in one list. */
  fromFlat(seed: number, flat: readonly number[]): Candidate {
    let next = 0;
    const places = this.variables.map(({ spans, levels }) =>
      Array.from({ length: spans }, () => snapped(flat[next++] as number, levels)),
    );
    return { seed, places };
  }
}
