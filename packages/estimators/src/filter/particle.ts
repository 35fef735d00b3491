import { type CompositeNodeOf, demandFunction } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, node, Op, type Past, type Random, random, type Sd, sd, typed } from "sd-logic";
import { demandSpec, refuseValue } from "../checks.js";
import { type Amount, BOOLEAN, type Flag, FRACTION, setting, wholeUpTo } from "../setting.js";
import { demandSource, type Source, sourceOf } from "../source.js";
import {
  type Columns,
  effectiveCount,
  emptyColumns,
  evenLogWeights,
  meanOf,
  normalised,
  resample,
  scatter,
  weightsOf,
} from "./cloud.js";
import { rowsOf } from "./particle-rows.js";
import { demandAngles, type Numbers, numberIn, type Point, Space } from "./state-space.js";

/** A particle filter's state. Particle `i` is entry `i` of each array. Do not change them. */
export interface Particles<State> {
  readonly values: { readonly [Field in keyof State]: Float64Array };
  /** Natural logarithms of weights that sum to 1. */
  readonly logWeights: Float64Array;
}

type Draw<State> = (random: Random) => State;
type Move<State> = (particle: State, random: Random) => State;
type Weigh<State> = ((particle: State) => number) | undefined;

interface ParticleSpec<
  Name,
  Output,
  Field,
  Initial,
  Motion,
  Likelihood,
  Count = Amount,
  Below = Amount,
  Jitter = Amount,
  Reset = Flag,
> {
  readonly name: Name;
  /** Takes the weighted mean. Its type is a particle's: an object of numbers. */
  readonly output: Output;
  /** How many particles. */
  readonly count: Count;
  /** `(random) => particle`, which draws the particles before the first tick, or a lang that gives it. */
  readonly initial: Initial;
  /** A lang that gives this tick's `(particle, random) => particle`. */
  readonly motion: Motion;
  /** A lang that gives this tick's `(particle) => number`, a natural LOGARITHM, or `undefined` if nothing was measured. */
  readonly logLikelihood: Likelihood;
  /** The fields that are angles, in radians. Their mean is taken on the circle. */
  readonly angles?: readonly Field[] | undefined;
  /** Resamples when the effective count falls below this share of `count`. 0.5 by default. */
  readonly resampleBelow?: Below | undefined;
  /** From 0, the default, to 1: how far to scatter particles after resampling, as a share of the cloud's spread. */
  readonly jitter?: Jitter | undefined;
  /** On a tick when it is true, the filter starts again from `initial`. */
  readonly reset?: Reset | undefined;
}

type Initially<State> = Draw<State> | Source<Draw<State>>;

const MAX_COUNT = 10_000_000;

function drawn(draw: Draw<Point>, count: number, angles: readonly string[], random: Random): Particles<Point> {
  demandFunction(draw, "the result of initial");
  const points = Array.from({ length: count }, () => draw(random));
  const { fields } = new Space(points[0], angles, "an initial particle");
  const columnOf = (field: string) =>
    Float64Array.from(points, (point) => numberIn(point, field, "an initial particle"));
  return {
    values: Object.fromEntries(fields.map((field) => [field, columnOf(field)])),
    logWeights: evenLogWeights(count),
  };
}

/** Moves and weighs every particle. The weights are not yet normalised. */
function advance(
  { values, logWeights }: Particles<Point>,
  { fields }: Space,
  move: Move<Point>,
  weigh: Weigh<Point>,
  random: Random,
): [Columns, Float64Array] {
  const rows = rowsOf(fields);
  const before = fields.map((field) => values[field] as Float64Array);
  const after = emptyColumns(fields.length, logWeights.length);
  const weighed = weigh ? logWeights.slice() : logWeights;
  for (let i = 0; i < weighed.length; i++) {
    const moved = move(rows.read(before, i), random);
    rows.write(after, i, moved);
    if (!weigh) continue;
    const score = weigh(moved);
    if (typeof score !== "number" || !(score < Infinity))
      refuseValue("a log likelihood", "a finite number or -Infinity", score);
    weighed[i] = (weighed[i] as number) + score;
  }
  return [after, weighed];
}

/**
 * A particle filter. Each tick it moves the particles, weighs them, and resamples if need be. It also estimates
 * `NAME/particles`, and `NAME/effective`: their effective count, or 0 if none could explain the measurement.
 */
export function particleFilter<
  const Name extends string,
  Output extends Sd<string, Numbers<Output["~value"]>>,
  Initial extends Initially<Output["~value"]>,
  Motion extends Source<Move<Output["~value"]>>,
  Likelihood extends Source<Weigh<Output["~value"]>>,
  Count extends Amount = number,
  Below extends Amount = number,
  Jitter extends Amount = number,
  Reset extends Flag = boolean,
>(
  spec: ParticleSpec<
    Name,
    Output,
    NoInfer<keyof Output["~value"]>,
    Initial,
    Motion,
    Likelihood,
    Count,
    Below,
    Jitter,
    Reset
  >,
): CompositeNodeOf<
  Name,
  | (Motion | Likelihood)["~reads"]
  | Extract<Initial | Count | Below | Jitter | Reset, { "~reads": AnyRead }>["~reads"]
  | Past<Sd<`${Name}/particles`, Particles<Output["~value"]>>, 1, "Op">,
  [Output, Sd<`${Name}/particles`, Particles<Output["~value"]>>, Sd<`${Name}/effective`, number>]
>;
export function particleFilter(
  spec: ParticleSpec<string, Sd<string, Point>, unknown, Initially<Point>, Source<Move<Point>>, Source<Weigh<Point>>>,
): AnyNode {
  const name = demandSpec(
    spec,
    "particleFilter",
    "count, initial, motion, logLikelihood, angles, resampleBelow, jitter, reset",
  );
  const { resampleBelow = 0.5, jitter = 0, reset = false } = spec;
  const angles = demandAngles(spec.angles, `${name}'s angles`);
  const particles = sd(`${name}/particles`, typed<Particles<Point>>(), {
    show: ({ logWeights }) => `${logWeights.length} particles`,
  });
  return node({
    name,
    requires: [
      sourceOf(spec.initial, (draw) => demandFunction(draw, `${name}'s initial`)).as("initial"),
      demandSource(spec.motion, `${name}'s motion`).as("move"),
      demandSource(spec.logLikelihood, `${name}'s logLikelihood`).as("weigh"),
      setting(spec.count, `${name}'s count`, wholeUpTo(MAX_COUNT)).as("count"),
      setting(resampleBelow, `${name}'s resampleBelow`, FRACTION).as("resampleBelow"),
      setting(jitter, `${name}'s jitter`, FRACTION).as("jitter"),
      setting<boolean>(reset, `${name}'s reset`, BOOLEAN).as("reset"),
      particles.past(1, Op).as("last"),
      random,
    ],
    estimates: [spec.output.as("mean"), particles.as("particles"), sd(`${name}/effective`, Number).as("effective")],
    logic({ initial, move, weigh, count, resampleBelow, jitter, reset, last, random }) {
      demandFunction(move, "the result of motion");
      demandFunction(weigh, "the result of logLikelihood", true);
      const before = last && !reset ? last : drawn(initial, count, angles, random);
      const space = new Space(before.values, angles, "the particles");
      let [columns, weighed] = advance(before, space, move, weigh, random);
      const explained = weigh ? normalised(weighed) : weighed;
      // A measurement that no particle can explain says nothing about which is best.
      let logWeights = explained ?? before.logWeights;
      const weights = weightsOf(logWeights);
      const mean = meanOf(columns, weights, space);
      const effective = effectiveCount(weights);
      // The count may have changed, or a snapshot or a log may bring the cloud of a filter that had another.
      if (weights.length !== count || (weigh && explained && effective < resampleBelow * count)) {
        columns = resample(columns, weights, random.next(), count);
        if (jitter > 0) columns = scatter(columns, mean, jitter, space, random);
        logWeights = evenLogWeights(count);
      }
      const values = Object.fromEntries(space.fields.map((field, f) => [field, columns[f] as Float64Array]));
      return { mean: space.point(mean), particles: { values, logWeights }, effective: explained ? effective : 0 };
    },
  });
}
