// The factories spell out their return types: a user's declaration files could not name an alias that is not exported.
export { kalmanFilter } from "./filter/kalman.js";
export type { KalmanMeasurement, KalmanMotion } from "./filter/kalman-types.js";
export { type Particles, particleFilter } from "./filter/particle.js";
export { debounce } from "./signal/debounce.js";
export { lowPass } from "./signal/low-pass.js";
export { movingAverage } from "./signal/moving-average.js";
export { pid } from "./signal/pid.js";
export type { PidState } from "./signal/pid-law.js";
export { slewLimit } from "./signal/slew-limit.js";
