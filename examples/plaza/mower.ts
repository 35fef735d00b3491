// How the mower moves and what it measures. Both filters work from this.
import type { Estimate, Odometry, Pose, Range } from "./dimensions.js";
import type { Settings } from "./settings.js";

/** The estimate that knows only the pose. The data set's notes say that ranges read 7% long. */
export const firstEstimate = ({ x, y, heading }: Pose): Estimate => ({
  x,
  y,
  heading,
  rangeScale: 1.07,
  distanceScale: 1,
  turnScale: 1,
  drift: 0,
});

export function move(from: Estimate, { seconds, distance, turn }: Odometry): Estimate {
  const driven = from.distanceScale * distance;
  const turned = from.turnScale * turn - from.drift * seconds;
  const course = from.heading + turned / 2;
  return {
    x: from.x + driven * Math.cos(course),
    y: from.y + driven * Math.sin(course),
    heading: from.heading + turned,
    rangeScale: from.rangeScale,
    distanceScale: from.distanceScale,
    turnScale: from.turnScale,
    drift: from.drift,
  };
}

/** How far the wheels went beyond what any acceleration since the row before could explain. */
function wheelspin(now: Odometry, before: Odometry, { topAcceleration }: Settings): number {
  if (before.seconds === 0) return 0;
  const coasted = (before.distance / before.seconds) * now.seconds;
  return Math.max(0, Math.abs(now.distance - coasted) - topAcceleration * now.seconds ** 2);
}

/** The variance that a move adds to each field. */
export function moveVariance(now: Odometry, before: Odometry, settings: Settings): Estimate {
  const { seconds, distance, turn } = now;
  const { slip, gyroNoise, turnNoise, driftNoise, scaleNoise } = settings;
  const position = slip ** 2 * Math.abs(distance) + wheelspin(now, before, settings) ** 2;
  return {
    x: position,
    y: position,
    heading: gyroNoise ** 2 * seconds + turnNoise ** 2 * Math.abs(turn),
    rangeScale: scaleNoise ** 2 * seconds,
    distanceScale: scaleNoise ** 2 * seconds,
    turnScale: scaleNoise ** 2 * seconds,
    drift: driftNoise ** 2 * seconds,
  };
}

/** What `range` would read if the move ended in `at`. It was measured on the way, so a little further back. */
export function expectedRange(at: Estimate, range: Range, { t, seconds, distance }: Odometry): number {
  const back = seconds > 0 ? (distance * (t - range.t)) / seconds : 0;
  const dx = at.x - back * Math.cos(at.heading) - range.x;
  const dy = at.y - back * Math.sin(at.heading) - range.y;
  return at.rangeScale * Math.sqrt(dx * dx + dy * dy);
}
