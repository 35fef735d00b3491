// A made-up outing, with sensors that err as the real ones do.
import { lang, type Random, Rsh, random } from "sd-logic";
import type { Range } from "./dimensions.js";
import type { Run, TimedPose } from "./run.js";

const OUTING = {
  seed: 1,
  seconds: 600,
  /** Seconds between odometry rows. */
  period: 0.2,
  /** Metres a second. */
  speed: 1,
  /** Mowing to and fro, or going round and round. */
  path: "lanes" as "lanes" | "laps",
  rangeScale: 1.07,
  turnScale: 1.005,
  distanceScale: 1,
  drift: 0.001,
  gyroNoise: 0.001,
  /** The share of ranges that an echo makes far too long. */
  outliers: 0.01,
};

export type Outing = typeof OUTING;

const BEACONS = [
  { x: -15, y: -10 },
  { x: 50, y: -15 },
  { x: 55, y: 50 },
  { x: -10, y: 45 },
] as const;

const RANGES_PER_SECOND = 2;

/** The turn per metre, `metres` along the path. */
function curvature(path: Outing["path"], metres: number): number {
  const radius = path === "lanes" ? 1.5 : 15;
  const straight = path === "lanes" ? 35 : 10;
  const leg = straight + Math.PI * radius;
  if (metres % leg < straight) return 0;
  const turns = Math.floor(metres / leg);
  // After twelve lanes, two turns the same way lead back across the lawn.
  const left = path === "laps" || (turns + Math.floor(turns / 12)) % 2 === 0;
  return (left ? 1 : -1) / radius;
}

function drive(outing: Outing, random: Random): { run: Run; truth: TimedPose[] } {
  const { period, speed } = outing;
  const start = { t: 0, x: 0, y: 0, heading: 0 };
  const truth: TimedPose[] = [];
  const odometry: Run["odometry"][number][] = [];
  const ranges: Range[] = [];
  const distance = speed * period;
  const slip = 0.02 * Math.sqrt(distance);
  for (let row = 1, from = start; row * period <= outing.seconds; row++) {
    const turn = distance * curvature(outing.path, row * distance);
    const to = {
      t: Number((row * period).toFixed(6)),
      x: random.normal(from.x + distance * Math.cos(from.heading + turn / 2), slip),
      y: random.normal(from.y + distance * Math.sin(from.heading + turn / 2), slip),
      heading: from.heading + turn,
    };
    truth.push(to);
    odometry.push({
      t: to.t,
      distance: distance * outing.distanceScale,
      turn: random.normal(turn + outing.drift * period, outing.gyroNoise * Math.sqrt(period)) / outing.turnScale,
    });
    if (random.next() < RANGES_PER_SECOND * period) {
      const beacon = BEACONS[ranges.length % BEACONS.length] ?? BEACONS[0];
      const share = random.next();
      const on = (field: "t" | "x" | "y"): number => from[field] + share * (to[field] - from[field]);
      const echo = random.next() < outing.outliers ? random.range(3, 30) : 0;
      const range = random.normal(outing.rangeScale * Math.hypot(on("x") - beacon.x, on("y") - beacon.y), 0.55) + echo;
      ranges.push({ t: on("t"), ...beacon, range });
    }
    from = to;
  }
  return { run: { start, odometry, ranges }, truth };
}

export function simulate(changes: Partial<Outing> = {}): { run: Run; truth: TimedPose[] } {
  const outing = { ...OUTING, ...changes };
  const world = lang({ requires: [random], logic: ({ random }) => drive(outing, random) });
  return world.execute(Rsh.create(), { seed: outing.seed });
}
