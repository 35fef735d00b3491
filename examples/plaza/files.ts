// A folder of the data set's files.
import { join } from "node:path";
import type { Run, TimedPose } from "./run.js";
import { BadInput, type Row, readTable } from "./table.js";

/** So that `5`, `05` and `5.0` are one beacon. */
const idOf = (text: string): string => (/^\d+([.,]0*)?$/.test(text) ? String(Number.parseInt(text, 10)) : text);

const placeOf = (row: Row<"x" | "y">) => ({ x: row.number("x"), y: row.number("y") });

function readStart(path: string): TimedPose {
  const [row, second] = readTable(path, ["t", "x", "y", "heading"]);
  if (!row) throw new BadInput(`${path} has no row below its header.`);
  second?.refuse("there can be only one start");
  return { t: row.number("t"), ...placeOf(row), heading: row.number("heading") };
}

function readOdometry(path: string, start: TimedPose): Run["odometry"] {
  let before = start.t;
  return readTable(path, ["t", "distance", "turn"]).map((row) => {
    const t = row.number("t");
    if (t < before) row.refuse(`t goes back from ${before} to ${t}, but odometry must be in time order from the start`);
    before = t;
    return { t, distance: row.number("distance"), turn: row.number("turn") };
  });
}

function readRanges(path: string, beaconsPath: string): Run["ranges"] {
  const beacons = new Map<string, { x: number; y: number }>();
  for (const row of readTable(beaconsPath, ["id", "x", "y"])) {
    const id = idOf(row.text("id"));
    if (beacons.has(id)) row.refuse(`beacon ${id} is listed twice`);
    beacons.set(id, placeOf(row));
  }
  return readTable(path, ["t", "beacon", "range"]).map((row) => {
    const id = idOf(row.text("beacon"));
    const place = beacons.get(id) ?? row.refuse(`beacon ${id} is not in ${beaconsPath}`);
    return { t: row.number("t"), ...place, range: row.number("range") };
  });
}

export const INPUT_FILES = ["start.csv", "odometry.csv", "ranges.csv", "beacons.csv", "truth.csv"];

/** Reads all but the truth. */
export function readRun(dir: string): Run {
  const start = readStart(join(dir, "start.csv"));
  return {
    start,
    odometry: readOdometry(join(dir, "odometry.csv"), start),
    ranges: readRanges(join(dir, "ranges.csv"), join(dir, "beacons.csv")),
  };
}

export const readTruth = (path: string): Omit<TimedPose, "heading">[] =>
  readTable(path, ["t", "x", "y"]).map((row) => ({ t: row.number("t"), ...placeOf(row) }));
