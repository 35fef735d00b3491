// One tick of a PID controller, as a function of what it reads.
import { finite } from "../checks.js";
import { lag } from "./low-pass.js";
import type { Circle } from "./wrap-around.js";

/** What a PID controller remembers. */
export interface PidState {
  /** The integral term, in the output's unit. */
  readonly integral: number;
  /** The last measurement. */
  readonly measured: number;
  /** How fast the measurement changes, per second, after smoothing. */
  readonly rate: number;
  /** 1 or -1 once the derivative has shaken the output against `max` or `min`, until the error turns. */
  readonly shaken?: number;
  /** If `kp` or `kd` is a source: their last values, and what is left of a change that no integral could take up. */
  readonly gains?: { readonly kp: number; readonly kd: number; readonly offset: number };
}

/** This tick's settings and inputs. */
export interface Given {
  readonly setpoint: number;
  readonly measured: number;
  readonly kp: number;
  readonly ki: number;
  readonly kd: number;
  readonly derivativeMs: number;
  readonly min: number;
  readonly max: number;
  readonly feedforward: number;
  readonly reset: boolean;
  readonly initial: number | undefined;
  readonly last: PidState | undefined;
}

/** The time constant with which a change of gain takes effect where no integral can take it up. */
const FADE_MS = 1000;

const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** The least to add to the sum `now` for it to give the same output as the sum `before`. */
function bumpOf(before: number, now: number, { min, max }: Given): number {
  const target = clamp(before, min, max);
  return target === clamp(now, min, max) ? 0 : target - now;
}

/** If the error has turned but the output would stay at its limit, the integral loses what it has beyond that limit. */
function unwound(integral: number, step: number, others: number, { min, max, feedforward }: Given): number {
  const sum = others + (integral + step);
  if (step < 0 && sum >= max) return Math.min(integral, max - feedforward);
  return step > 0 && sum <= min ? Math.max(integral, min - feedforward) : integral;
}

/** The integral grows only until the output reaches a limit. It does not shrink there, so it outlasts a spike. */
const grown = (integral: number, step: number, others: number, { min, max }: Given): number =>
  clamp(integral + step, Math.min(integral, min - others), Math.max(integral, max - others));

/** `tuned` says whether `kp` or `kd` can change. The state has its optional fields only when it needs them. */
export function control(
  given: Given,
  dtMs: number,
  { short }: Circle,
  tuned: boolean,
): { output: number; state: PidState } {
  const { setpoint, measured, kp, ki, kd, derivativeMs, min, max, feedforward, reset, initial, last } = given;
  const error = short(finite(setpoint, "the setpoint") - finite(measured, "the measurement"));
  const seconds = dtMs / 1000;
  const follows = initial !== undefined && (reset || !last);
  const moving = last && (follows || !reset) && dtMs > 0;
  const rate = moving ? lag(last.rate, short(measured - last.measured) / seconds, dtMs, derivativeMs) : 0;
  let others = finite(kp * error - kd * rate + finite(feedforward, "the feedforward"), "the sum of the terms");
  let [integral, offset, shaken] = [0, 0, 0];
  let output = clamp(others + integral, min, max);

  if (follows) {
    output = clamp(finite(initial, "the initial output"), min, max);
    integral = output - others;
  } else if (!reset) {
    integral = last?.integral ?? 0;
    const step = ki * error * seconds;
    if (last?.gains && dtMs > 0) {
      const old = last.gains;
      offset = lag(old.offset, 0, dtMs, FADE_MS);
      const rest = integral + offset;
      offset += bumpOf(old.kp * error - old.kd * rate + feedforward + rest, others + rest, given);
      if (ki === 0) others += offset;
      else [integral, offset] = [integral + offset, 0];
    }
    // Noise in the derivative would make room for the integral on every other tick, and so ratchet it up.
    const way = Math.sign(step);
    const pushes = way * kd * rate < 0;
    const meets = way * (others + integral + step) >= (way > 0 ? max : -min);
    if (last?.shaken === way || (pushes && meets)) shaken = way;
    const beside = shaken && !pushes ? kp * error + feedforward : others;
    integral = grown(unwound(integral, step, others, given), step, beside, given);
    output = clamp(others + integral, min, max);
  }

  let state: PidState = { integral: finite(integral, "the integral"), measured, rate };
  if (shaken) state = { ...state, shaken };
  if (tuned) state = { ...state, gains: { kp, kd, offset: finite(offset, "the change of gain") } };
  return { output, state };
}
