import { every, instance, lang, type Machine, model, node, type Random, type Sd, sd, typed, V } from "sd-logic";
import {
  debounce,
  type KalmanMeasurement,
  type KalmanMotion,
  kalmanFilter,
  lowPass,
  movingAverage,
  type PidState,
  particleFilter,
  pid,
  slewLimit,
} from "sd-logic/estimators";
import { expectError, expectType } from "tsd";

const raw = sd("raw", Number);
const smooth = sd("smooth", Number);
const power = sd("power", Number);
const pressed = sd("pressed", Boolean);
const steady = sd("steady", Boolean);
const sense = node({
  name: "sense",
  requires: [],
  estimates: [raw, pressed],
  logic: () => ({ raw: 1, pressed: true }),
});
declare const machine: Machine;

// Each is checked as a node written by hand is.
const filter = lowPass({ name: "filter", input: raw, output: smooth, timeConstantMs: 50 });
const average = movingAverage({ name: "average", input: raw, output: smooth, window: 5 });
const ramp = slewLimit({ name: "ramp", input: raw, output: power, perSecond: 1 });
const button = debounce({ name: "button", input: pressed, output: steady, holdMs: 20 });
const control = pid({ name: "control", setpoint: 1, measured: smooth, output: power, kp: 1 });
expectType<"filter">(filter.name);
expectType<[Sd<"power", number>, Sd<"control/state", PidState>]>(control.estimates);
model([sense, filter, control, button]);
model([sense, every(2, average), ramp]);
expectError(model([filter, sense]));
expectError(model([average, sense]));
expectError(model([ramp, sense]));
expectError(model([button, sense]));
expectError(model([sense, control, filter]));
expectError(model([sense, filter, average]));

// Past reads and langs are sources, and their reads count.
const late = pid({ name: "late", setpoint: 1, measured: smooth.past(1, V(0)), output: power, kp: 1 });
model([late, sense, filter]);
expectError(model([late]));
const doubled = lang({ requires: [raw], logic: ({ raw }) => 2 * raw });
expectError(model([pid({ name: "a", setpoint: doubled, measured: power.past(1, V(0)), output: power, kp: 1 }), sense]));
expectError(
  model([sense, pid({ name: "a", setpoint: 0, measured: raw, output: power, kp: 1, reset: steady }), button]),
);
expectError(model([sense, pid({ name: "a", setpoint: 0, measured: raw, output: power, kp: 1, feedforward: smooth })]));

// One definition can be used twice.
model([sense, filter, control, instance(control, { prefix: "left/", bind: { smooth } })]);

expectError(lowPass({ name: "a", input: pressed, output: smooth, timeConstantMs: 1 }));
expectError(lowPass({ name: "a", input: raw, output: steady, timeConstantMs: 1 }));
expectError(debounce({ name: "a", input: raw, output: steady, holdMs: 1 }));

interface Pose {
  readonly x: number;
  readonly heading: number;
}
const pose = sd("pose", typed<Pose>());
const kalman = {
  output: pose,
  initial: { mean: { x: 0, heading: 0 }, covariance: { x: 1 } },
  motion: lang({ requires: [], logic: (): KalmanMotion<Pose> => ({ next: (same) => same, covariance: { x: 1 } }) }),
  measurements: lang({
    requires: [raw],
    logic: ({ raw }): KalmanMeasurement<Pose>[] => [{ value: raw, expected: ({ x }) => x, variance: 1 }],
  }),
};
const locate = kalmanFilter({ ...kalman, name: "locate", angles: ["heading"] });
model([sense, locate]);
expectError(model([locate, sense]));
expectType<number>(machine.get(locate.estimates[1]).x.heading);
expectError(kalmanFilter({ ...kalman, name: "a", angles: ["yaw"] }));
expectError(kalmanFilter({ ...kalman, name: "a", initial: { mean: { x: 0 }, covariance: {} } }));
expectError(kalmanFilter({ ...kalman, name: "a", output: raw }));

const cloud = {
  output: pose,
  count: 10,
  initial: (random: Random) => ({ x: random.next(), heading: 0 }),
  motion: lang({ requires: [], logic: () => (same: Pose) => same }),
  logLikelihood: lang({
    requires: [raw],
    logic:
      ({ raw }) =>
      (at: Pose) =>
        -Math.abs(at.x - raw),
  }),
};
const sample = particleFilter({ ...cloud, name: "sample", initial: (random) => ({ x: random.next(), heading: 0 }) });
model([sense, sample]);
expectError(model([sample, sense]));
expectType<Float64Array>(machine.get(sample.estimates[1]).values.heading);
expectError(particleFilter({ ...cloud, name: "a", angles: ["yaw"] }));
expectError(particleFilter({ ...cloud, name: "a", motion: lang({ requires: [], logic: () => () => ({ x: 0 }) }) }));

// Every numeric setting takes a source, whose reads count.
const gains = { name: "a", setpoint: 0, measured: raw, output: power, kp: 1 } as const;
model([
  sense,
  filter,
  pid({ ...gains, kp: smooth, ki: doubled, max: raw, initial: power.past(1, V(0)), wrap: [0, 360] }),
]);
expectError(model([sense, pid({ ...gains, kp: smooth }), filter]));
expectError(model([sense, pid({ ...gains, kp: raw, min: smooth })]));
expectError(model([sense, pid({ ...gains, initial: smooth })]));
expectError(pid({ ...gains, kd: pressed }));
expectError(model([sense, lowPass({ name: "a", input: raw, output: power, timeConstantMs: smooth })]));
expectError(model([sense, slewLimit({ name: "a", input: raw, output: power, perSecond: raw, fallPerSecond: smooth })]));
expectError(model([sense, movingAverage({ name: "a", input: raw, output: power, window: smooth })]));
expectError(model([sense, debounce({ name: "a", input: pressed, output: steady, holdMs: smooth })]));
model([sense, kalmanFilter({ ...kalman, name: "a", reset: pressed })]);
expectError(model([sense, kalmanFilter({ ...kalman, name: "a", reset: steady })]));
model([sense, particleFilter({ ...cloud, name: "a", reset: pressed, jitter: raw })]);
expectError(model([sense, particleFilter({ ...cloud, name: "a", count: smooth })]));
