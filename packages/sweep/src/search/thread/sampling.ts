// Makes up new runs. Uniform noise in every span averages out, so most are extremes, held values, pulses and waves.
import type { Draws } from "../draws.js";
import { snapped } from "../places.js";
import type { Space, Variable } from "./space.js";

/** A place, which is one of the two ends with the probability `extreme`. */
export const drawPlace = ({ levels, ordered }: Variable, extreme: number, draws: Draws): number =>
  snapped(ordered && draws.chance(extreme) ? draws.below(2) : draws.uniform(), levels);

export interface Style {
  readonly shape: "held" | "pulses" | "wave";
  /** How likely a value is to be an end of its range. */
  readonly extreme: number;
  /** From 0, a new value in every span, to 1, about one in all. */
  readonly slowness: number;
}

export function drawStyle(draws: Draws): Style {
  const shape = draws.pick(["held", "held", "held", "held", "pulses", "wave"] as const);
  return { shape, extreme: draws.pick([1, 1, 0.5, 0]), slowness: draws.chance(0.3) ? 0 : draws.uniform() };
}

/** The places of `length` spans in a row. */
export function drawSignal(variable: Variable, length: number, style: Style, draws: Draws): number[] {
  const { shape, extreme, slowness } = style;
  const hold = length ** slowness;
  const draw = (): number => drawPlace(variable, extreme, draws);
  if (shape === "wave") {
    const first = draw();
    const second = variable.ordered ? snapped(1 - first, variable.levels) : draw();
    const [half, phase] = [draws.scale(1, length / 2), draws.uniform()];
    return Array.from({ length }, (_, span) => (Math.floor(span / half + phase) % 2 === 0 ? first : second));
  }
  const base = draws.chance(0.7) ? variable.rest : draw();
  const busy = shape === "pulses" ? draws.scale(Math.min(0.5, hold / length), 0.5) : 1;
  let place = base;
  return Array.from({ length }, (_, span) => {
    if (span === 0 || draws.chance(1 / hold)) place = draws.chance(busy) ? draw() : base;
    return place;
  });
}

/** The places of the search's `nth` new run. The first are corners of the space, and its middle. */
export function drawPlaces({ variables }: Space, nth: number, draws: Draws): number[][] {
  const held = (placeOf: (i: number) => number): number[][] =>
    variables.map(({ spans, levels }, i) => new Array<number>(spans).fill(snapped(placeOf(i), levels)));
  if (nth < 2) return held(() => 1 - nth);
  if (nth < 4 && variables.length > 1) return held((i) => (i + nth) % 2);
  if (nth === 11) return held(() => 0.5);
  const style = nth < 11 ? { ...drawStyle(draws), extreme: 1 } : drawStyle(draws);
  // There are only so many corners, so what holds for a whole run is seldom extreme once those have been tried.
  const constants = variables.filter(({ spans }) => spans === 1).length;
  const extreme = nth < Math.min(2 ** constants, 11) ? 1 : draws.pick([0, 0, 0.4]);
  return variables.map((variable) =>
    variable.spans === 1
      ? [drawPlace(variable, extreme, draws)]
      : drawSignal(variable, variable.spans, draws.chance(0.7) ? style : drawStyle(draws), draws),
  );
}
