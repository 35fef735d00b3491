import { type CompositeNodeOf, isObject } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, node, Op, type Past, type Sd, sd, typed } from "sd-logic";
import { demandSpec, refuseValue } from "../checks.js";
import { BOOLEAN, type Flag, setting } from "../setting.js";
import { demandSource, type Source, sourceOf } from "../source.js";
import { type Gaussian, symmetric } from "./gaussian.js";
import { measureAll, predict, priorOf } from "./kalman-steps.js";
import type { KalmanMeasurement, KalmanMotion, Prior } from "./kalman-types.js";
import { fromTable, type Table, tableOf } from "./matrices.js";
import { demandAngles, type Numbers, type Point, Space } from "./state-space.js";

interface KalmanSpec<Name, Output, Field, Initial, Motion, Measurements, Reset = Flag> {
  readonly name: Name;
  /** Takes the mean. Its type is the state's: an object of numbers. */
  readonly output: Output;
  /** `{ mean, covariance }`, or a lang that gives it. */
  readonly initial: Initial;
  /** A lang that gives this tick's `KalmanMotion`. */
  readonly motion: Motion;
  /** A lang that gives this tick's `KalmanMeasurement`s: none, one or many. */
  readonly measurements: Measurements;
  /** The fields that are angles, in radians. They are kept from -π to π. */
  readonly angles?: readonly Field[] | undefined;
  /** On a tick when it is true, the filter starts again from `initial`. */
  readonly reset?: Reset | undefined;
}

type Initially<State> = Prior<State> | Source<Prior<State>>;
type Measuring<State> = Source<readonly KalmanMeasurement<State>[]>;

/**
 * An extended Kalman filter. Each tick it predicts, then takes in each measurement in turn. It also
 * estimates `NAME/covariance`, and `NAME/rejected`: how many of this tick's measurements failed their gate.
 */
export function kalmanFilter<
  const Name extends string,
  Output extends Sd<string, Numbers<Output["~value"]>>,
  Initial extends Initially<Output["~value"]>,
  Motion extends Source<KalmanMotion<Output["~value"]>>,
  Measurements extends Measuring<Output["~value"]>,
  Reset extends Flag = boolean,
>(
  spec: KalmanSpec<Name, Output, NoInfer<keyof Output["~value"]>, Initial, Motion, Measurements, Reset>,
): CompositeNodeOf<
  Name,
  | (Motion | Measurements)["~reads"]
  | Extract<Initial | Reset, { "~reads": AnyRead }>["~reads"]
  | Past<Output, 1, "Op">
  | Past<Sd<`${Name}/covariance`, Record<keyof Output["~value"], Record<keyof Output["~value"], number>>>, 1, "Op">,
  [
    Output,
    Sd<`${Name}/covariance`, Record<keyof Output["~value"], Record<keyof Output["~value"], number>>>,
    Sd<`${Name}/rejected`, number>,
  ]
>;
export function kalmanFilter(
  spec: KalmanSpec<string, Sd<string, Point>, unknown, Initially<Point>, Source<KalmanMotion<Point>>, Measuring<Point>>,
): AnyNode {
  const name = demandSpec(spec, "kalmanFilter", "initial, motion, measurements, angles, reset");
  const angles = demandAngles(spec.angles, `${name}'s angles`);
  const covariance = sd(`${name}/covariance`, typed<Table>());
  const spaceOf = (prior: Prior<Point>): Space =>
    isObject(prior)
      ? new Space(prior.mean, angles, `${name}'s initial mean`)
      : refuseValue(`${name}'s initial`, "{ mean, covariance }", prior);
  return node({
    name,
    requires: [
      sourceOf(spec.initial, (prior) => priorOf(prior, spaceOf(prior), name)).as("initial"),
      demandSource(spec.motion, `${name}'s motion`).as("motion"),
      demandSource(spec.measurements, `${name}'s measurements`).as("measurements"),
      setting<boolean>(spec.reset ?? false, `${name}'s reset`, BOOLEAN).as("reset"),
      spec.output.past(1, Op).as("mean"),
      covariance.past(1, Op).as("table"),
    ],
    estimates: [spec.output.as("mean"), covariance.as("table"), sd(`${name}/rejected`, Number).as("rejected")],
    logic({ initial, motion, measurements, reset, mean, table }) {
      if (!Array.isArray(measurements)) refuseValue("the measurements", "an array", measurements);
      const space = spaceOf(initial);
      const before: Gaussian =
        mean && table && !reset
          ? { mean: space.vector(mean, "the last mean"), covariance: fromTable(table, space) }
          : priorOf(initial, space, name);
      const { belief, rejected } = measureAll(predict(before, motion, space), measurements, space);
      return {
        mean: space.point(space.wrapped(belief.mean)),
        table: tableOf(symmetric(belief.covariance), space),
        rejected,
      };
    },
  });
}
