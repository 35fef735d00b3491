// Keeps the robot on its wheels while it drives to a mark.
import { node, param, sd, V } from "sd-logic";
import { position, speed, tilt, tiltRate, torque } from "./dimensions.js";

/** Where it is going, in metres. */
export const MARK = 1;

const kp = param("kp", 0.1, { range: [0, 1], unit: "N m/°" });
const kd = param("kd", 0.025, { range: [0, 0.3], unit: "N m s/°" });

/** The lean that it has learnt to hold against a steady wind. */
const trim = sd("trim", Number, { unit: "°" });

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

export const controller = node({
  name: "controller",
  requires: [tilt, tiltRate, position, speed, trim.past(1, V(0)), kp, kd],
  estimates: [torque, trim],
  logic({ tilt, tiltRate, position, speed, trim, kp, kd }) {
    // It drives by leaning, and stays up by running its wheels under the lean.
    const wanted = clamp(5 * (MARK - position) - 7 * speed + trim, 10);
    return { torque: clamp(kp * (tilt - wanted) + kd * tiltRate, 2), trim: clamp(trim + 0.04 * (MARK - position), 8) };
  },
});
