import { sd, typed } from "sd-logic";

/** The whole state of the simulation, as MuJoCo saves it. */
export const physics = sd("physics", typed<readonly number[]>());

/** How far the body leans forwards. */
export const tilt = sd("tilt", Number, { unit: "°" });
export const tiltRate = sd("tiltRate", Number, { unit: "°/s" });
export const position = sd("position", Number, { unit: "m" });
export const speed = sd("speed", Number, { unit: "m/s" });

export const torque = sd("torque", Number, { unit: "N m" });
/** The wind's push on the body, from behind. */
export const wind = sd("wind", Number, { unit: "N" });
