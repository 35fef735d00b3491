import { demand } from "@sd-logic/core/internal";
import {
  type AnyNode,
  type AnyRead,
  clock,
  type Node,
  node,
  Op,
  type Past,
  type Requirement,
  type Sd,
  sd,
  typed,
} from "sd-logic";
import { demandBoolean, demandDuration, demandFinite, demandSpec, finite, stepMs } from "../checks.js";
import { demandSource, type Source, sourceOf } from "../source.js";
import { lag } from "./low-pass.js";

/** What a PID controller remembers. */
export interface PidState {
  /** The integral term, in the output's unit. */
  readonly integral: number;
  readonly measured: number;
  /** How fast the measurement changes, per second, after smoothing. */
  readonly rate: number;
}

type Amount = Source<number> | number;
type Flag = Source<boolean> | boolean;

interface PidSpec<Name, Setpoint, Measured, Output, Feedforward, Reset> {
  readonly name: Name;
  readonly setpoint: Setpoint;
  readonly measured: Measured;
  readonly output: Output;
  readonly kp: number;
  /** Per second. 0 by default. */
  readonly ki?: number | undefined;
  /** In seconds. It acts on the measurement, so a step of the setpoint gives no kick. 0 by default. */
  readonly kd?: number | undefined;
  /** The time constant that smooths the derivative. 0 by default. */
  readonly derivativeMs?: number | undefined;
  /** Limits of the output. The integral never pushes past them. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  /** Added to the output before it is limited. */
  readonly feedforward?: Feedforward | undefined;
  /** While true, the integral and the derivative are 0. */
  readonly reset?: Reset | undefined;
}

const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** A PID controller with output limits and anti-windup. Its state is in `NAME/state`. */
export function pid<
  const Name extends string,
  Setpoint extends Amount,
  Measured extends Source<number>,
  Output extends Sd<string, number>,
  Feedforward extends Amount = number,
  Reset extends Flag = boolean,
>(
  spec: PidSpec<Name, Setpoint, Measured, Output, Feedforward, Reset>,
): Node<
  Name,
  [
    Requirement<
      "reads",
      never,
      | Measured["~reads"]
      | Extract<Setpoint | Feedforward | Reset, { "~reads": AnyRead }>["~reads"]
      | Past<Sd<`${Name}/state`, PidState>, 1, "Op">
    >,
  ],
  [Output, Sd<`${Name}/state`, PidState>]
>;
export function pid(spec: PidSpec<string, Amount, Source<number>, Sd<string, number>, Amount, Flag>): AnyNode {
  const name = demandSpec(spec, "pid", "setpoint, measured, kp, ki, kd, derivativeMs, min, max, feedforward, reset");
  const { kp, ki = 0, kd = 0, derivativeMs = 0, min = -Infinity, max = Infinity } = spec;
  for (const [key, gain] of Object.entries({ kp, ki, kd })) demandFinite(gain, `${name}'s ${key}`);
  demandDuration(derivativeMs, `${name}'s derivativeMs`);
  demand(typeof min === "number" && min < Infinity, `${name}'s min`, "a number", min);
  demand(typeof max === "number" && max > min, `${name}'s max`, `a number above its min, ${min}`, max);
  const state = sd(`${name}/state`, typed<PidState>());

  /** The integral grows only until the output reaches a limit, and a limit never makes it shrink. */
  const integrate = (integral: number, step: number, others: number): number =>
    clamp(integral + step, Math.min(integral, min - others), Math.max(integral, max - others));

  return node({
    name,
    requires: [
      sourceOf(spec.setpoint, (value) => demandFinite(value, `${name}'s setpoint`)).as("setpoint"),
      demandSource(spec.measured, `${name}'s measured`).as("measured"),
      sourceOf(spec.feedforward ?? 0, (value) => demandFinite(value, `${name}'s feedforward`)).as("feedforward"),
      sourceOf<boolean>(spec.reset ?? false, (value) => demandBoolean(value, `${name}'s reset`)).as("reset"),
      state.past(1, Op).as("last"),
      clock,
    ],
    estimates: [spec.output.as("output"), state.as("state")],
    logic({ setpoint, measured, feedforward, reset, last, clock }) {
      const error = finite(setpoint, "the setpoint") - finite(measured, "the measurement");
      const dtMs = ki === 0 && kd === 0 ? clock.dtMs : stepMs(clock, name);
      const seconds = dtMs / 1000;
      const rate =
        last && !reset && dtMs > 0 ? lag(last.rate, (measured - last.measured) / seconds, dtMs, derivativeMs) : 0;
      const others = finite(kp * error - kd * rate + finite(feedforward, "the feedforward"), "the sum of the terms");
      const integral = reset ? 0 : integrate(last?.integral ?? 0, ki * error * seconds, others);
      return {
        output: clamp(others + integral, min, max),
        state: { integral: finite(integral, "the integral"), measured, rate },
      };
    },
  });
}
