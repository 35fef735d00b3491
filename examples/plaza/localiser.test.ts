import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readRun, readTruth } from "./files.js";
import { LOCALISERS } from "./localiser.js";
import { simulate } from "./simulate.js";
import { scoreOf, trackOf } from "./track.js";

const { PLAZA_DIR } = process.env;

describe.each([
  ["ekf", 0.3],
  ["particle", 0.35],
])("the %s filter", (filter, limit) => {
  const localise = (run) => trackOf(LOCALISERS[filter](run).start({ seed: 1 }), run);

  test.runIf(PLAZA_DIR)(`is within ${limit} m on the real data`, () => {
    const { rmse, rows } = scoreOf(localise(readRun(PLAZA_DIR)), readTruth(join(PLAZA_DIR, "truth.csv")));
    expect(rows).toBeGreaterThan(1000);
    expect(rmse).toBeLessThanOrEqual(limit);
  });

  test.each([
    ["fast laps with a poor gyro", { path: "laps", speed: 3.5, period: 0.1, drift: -0.006, turnScale: 1.02 }],
    ["true ranges, many echoes and worn wheels", { rangeScale: 1, outliers: 0.15, distanceScale: 1.015 }],
  ])("copes with %s", (_, outing) => {
    const { run, truth } = simulate({ ...outing, seconds: 200 });
    expect(scoreOf(localise(run), truth).rmse).toBeLessThan(0.4);
  });

  test("finds itself after a start in the wrong place, facing the wrong way", () => {
    const { run, truth } = simulate({ seconds: 200 });
    const track = localise({ ...run, start: { t: 0, x: 15, y: 10, heading: 3 } });
    expect(scoreOf(track.slice(500), truth).rmse).toBeLessThan(0.4);
  });

  test("uses no data from after a row, whatever the order of the ranges", () => {
    const { run } = simulate({ seconds: 30 });
    const odometry = run.odometry.slice(0, 100);
    const ranges = run.ranges.filter(({ t }) => t <= odometry.at(-1).t).reverse();
    expect(localise({ ...run, odometry, ranges })).toEqual(localise(run).slice(0, 100));
  });
});

test("the score is the root mean square distance at shared times", () => {
  const at = (t, x, y) => ({ t, x, y });
  const score = scoreOf([at(1, 3, 4), at(2, 1, 1), at(3, 9, 9)], [at(0, 7, 7), at(1, 0, 0), at(2, 1, 1)]);
  expect(score).toEqual({ rmse: Math.sqrt(12.5), rows: 2 });
});
