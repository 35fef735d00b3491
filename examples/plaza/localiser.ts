// The whole model: a tick is one odometry row.
import { clock, input, model, node, Op, V } from "sd-logic";
import { estimate, heading, misses, odometry, ranges, start, surprise, usualMiss, x, y } from "./dimensions.js";
import { kalman, particle } from "./filters.js";
import { expectedRange, move } from "./mower.js";
import { type Run, stepsOf } from "./run.js";
import { SETTINGS } from "./settings.js";

/** Plays a run back. After its last row the mower stands still. */
function sensors(run: Run) {
  const steps = stepsOf(run);
  const parked = {
    odometry: { t: (run.odometry.at(-1) ?? run.start).t, seconds: 0, distance: 0, turn: 0 },
    ranges: [],
  };
  const pose = { x: run.start.x, y: run.start.y, heading: run.start.heading };
  return input({
    name: "sensors",
    requires: [clock],
    estimates: [start, odometry, ranges],
    read: ({ clock }) => ({ start: pose, ...(steps[clock.tick] ?? parked) }),
  });
}

/** Four from each beacon: enough that neither a few echoes nor one bad beacon moves the median. */
const NO_MISSES: readonly number[] = new Array(16).fill(0);

/** A filter that rejects outliers also rejects the truth once it is far enough off. This lets it notice. */
const watchdog = node({
  name: "watchdog",
  requires: [estimate, odometry, ranges, misses.past(1, V(NO_MISSES))],
  estimates: [misses, usualMiss],
  logic({ estimate, odometry, ranges, misses: earlier }) {
    const fresh = ranges.map((range) => Math.abs(range.range - expectedRange(estimate, range, odometry)));
    const misses = [...earlier, ...fresh].slice(fresh.length);
    return { misses, usualMiss: [...misses].sort((a, b) => a - b)[misses.length / 2] ?? 0 };
  },
});

/** Scores the settings where there is no truth. A filter cannot lower this by following the noise, as it can `usualMiss`. */
const critic = node({
  name: "critic",
  requires: [estimate.past(1, Op), odometry, ranges, surprise.past(1, V(0))],
  estimates: [surprise],
  logic({ estimate, odometry, ranges, surprise }) {
    if (!estimate || ranges.length === 0) return { surprise };
    const foreseen = move(estimate, odometry);
    const misses = ranges.map((range) => Math.abs(range.range - expectedRange(foreseen, range, odometry)));
    return { surprise: misses.reduce((sum, miss) => sum + miss) / misses.length };
  },
});

const track = node({
  name: "track",
  requires: [estimate],
  estimates: [x, y, heading],
  logic: ({ estimate: { x, y, heading } }) => ({ x, y, heading }),
});

/** Only for a log's time axis. The filters take their times from the data. */
const OPTIONS = { periodMs: 200 };

export const LOCALISERS = {
  ekf: (run: Run, settings = SETTINGS) => model([sensors(run), kalman(settings), watchdog, critic, track], OPTIONS),
  particle: (run: Run, settings = SETTINGS) =>
    model([sensors(run), particle(settings), watchdog, critic, track], OPTIONS),
};
