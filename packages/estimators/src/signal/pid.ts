import { type CompositeNodeOf, demand } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, clock, node, Op, type Past, type Sd, sd, typed } from "sd-logic";
import { demandSpec, refuseValue, stepMs } from "../checks.js";
import {
  type Amount,
  BOOLEAN,
  DURATION,
  FINITE,
  type Flag,
  initialOf,
  numberRule,
  setting,
  unchecked,
} from "../setting.js";
import { demandSource, isSource, type Source } from "../source.js";
import { control, type PidState } from "./pid-law.js";
import { circleOf, type Wrap } from "./wrap-around.js";

interface PidSpec<
  Name,
  Setpoint,
  Measured,
  Output,
  Feedforward,
  Reset,
  Kp = Amount,
  Ki = Amount,
  Kd = Amount,
  Time = Amount,
  Min = Amount,
  Max = Amount,
  Initial = Amount,
> {
  readonly name: Name;
  readonly setpoint: Setpoint;
  readonly measured: Measured;
  readonly output: Output;
  /** Like every number here, it may be a parameter or another source. A change of gain gives no bump. */
  readonly kp: Kp;
  /** Per second. 0 by default. */
  readonly ki?: Ki | undefined;
  /** In seconds. It acts on the measurement, so a step of the setpoint gives no kick. 0 by default. */
  readonly kd?: Kd | undefined;
  /** The time constant that smooths the derivative. 0 by default. */
  readonly derivativeMs?: Time | undefined;
  /** Limits of the output. The integral never pushes past them. */
  readonly min?: Min | undefined;
  readonly max?: Max | undefined;
  /** Added to the output before it is limited. */
  readonly feedforward?: Feedforward | undefined;
  /** While true, the integral and the derivative are 0, or the output is `initial` if there is one. */
  readonly reset?: Reset | undefined;
  /** The output to take over from, without a bump: it is the output on the first tick, and while `reset` is true. */
  readonly initial?: Initial | undefined;
  /** For an angle: its range, such as `[0, 360]`. The error and the derivative are taken the short way round. */
  readonly wrap?: Wrap | undefined;
}

/** A PID controller with output limits and anti-windup. Its state is in `NAME/state`. */
export function pid<
  const Name extends string,
  Setpoint extends Amount,
  Measured extends Source<number>,
  Output extends Sd<string, number>,
  Feedforward extends Amount = number,
  Reset extends Flag = boolean,
  Kp extends Amount = number,
  Ki extends Amount = number,
  Kd extends Amount = number,
  Time extends Amount = number,
  Min extends Amount = number,
  Max extends Amount = number,
  Initial extends Amount = number,
>(
  spec: PidSpec<Name, Setpoint, Measured, Output, Feedforward, Reset, Kp, Ki, Kd, Time, Min, Max, Initial>,
): CompositeNodeOf<
  Name,
  | Measured["~reads"]
  | Extract<Setpoint | Feedforward | Reset | Kp | Ki | Kd | Time | Min | Max | Initial, { "~reads": AnyRead }>["~reads"]
  | Past<Sd<`${Name}/state`, PidState>, 1, "Op">,
  [Output, Sd<`${Name}/state`, PidState>]
>;
export function pid(spec: PidSpec<string, Amount, Source<number>, Sd<string, number>, Amount, Flag>): AnyNode {
  const name = demandSpec(
    spec,
    "pid",
    "setpoint, measured, kp, ki, kd, derivativeMs, min, max, feedforward, reset, initial, wrap",
  );
  const { kp, ki = 0, kd = 0, derivativeMs = 0, min = -Infinity, max = Infinity } = spec;
  const floor = setting(
    min,
    `${name}'s min`,
    numberRule("a number", (value) => value < Infinity),
  );
  const ceiling = setting(
    max,
    `${name}'s max`,
    numberRule("a number", (value) => value > -Infinity),
  );
  if (!isSource(min) && !isSource(max)) demand(max > min, `${name}'s max`, `a number above its min, ${min}`, max);
  const circle = circleOf(spec.wrap, name);
  const tuned = isSource(kp) || isSource(kd);
  const state = sd(`${name}/state`, typed<PidState>());
  return node({
    name,
    requires: [
      unchecked(spec.setpoint, `${name}'s setpoint`, FINITE).as("setpoint"),
      demandSource(spec.measured, `${name}'s measured`).as("measured"),
      setting(kp, `${name}'s kp`, FINITE).as("kp"),
      setting(ki, `${name}'s ki`, FINITE).as("ki"),
      setting(kd, `${name}'s kd`, FINITE).as("kd"),
      setting(derivativeMs, `${name}'s derivativeMs`, DURATION).as("derivativeMs"),
      floor.as("min"),
      ceiling.as("max"),
      unchecked(spec.feedforward ?? 0, `${name}'s feedforward`, FINITE).as("feedforward"),
      unchecked<boolean>(spec.reset ?? false, `${name}'s reset`, BOOLEAN).as("reset"),
      initialOf(spec.initial, name).as("initial"),
      state.past(1, Op).as("last"),
      clock,
    ],
    estimates: [spec.output.as("output"), state.as("state")],
    logic(given) {
      const { ki, kd, min, max, clock } = given;
      if (max <= min) refuseValue(`${name}'s max`, `a number above its min, ${min}`, max);
      return control(given, ki === 0 && kd === 0 ? clock.dtMs : stepMs(clock, name), circle, tuned);
    },
  });
}
