import { existsSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { SdError } from "sd-logic";
import { type Call, parseCall, USAGE } from "./call.js";
import { INPUT_FILES, readRun, readTruth } from "./files.js";
import { LOCALISERS } from "./localiser.js";
import type { Run, TimedPose } from "./run.js";
import { simulate } from "./simulate.js";
import { BadInput } from "./table.js";
import { scoreOf, trackOf } from "./track.js";

function refuseOverwritingData({ dir, out, record }: Call): void {
  const place = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const data = dir === undefined ? [] : INPUT_FILES.map((name) => place(join(dir, name)));
  for (const path of [out, record]) {
    if (path !== undefined && data.includes(place(path)))
      throw new BadInput(`${path} is one of the data's files. Name another to write.`);
  }
  if (out && record && place(out) === place(record)) throw new BadInput("--out and --record name the same file.");
}

async function localise(run: Run, { filter, settings, seed, record, force }: Call): Promise<TimedPose[]> {
  const machine = LOCALISERS[filter](run, settings).start({ seed });
  if (record === undefined) return trackOf(machine, run);
  const { startRecording } = await import("sd-logic/log");
  // The cloud would be nearly all of the log, and a replay computes it again.
  const omit = filter === "particle" ? ["particle/particles"] : [];
  const recording = startRecording(machine, record, { omit, force });
  try {
    return trackOf(machine, run);
  } finally {
    await recording.close();
  }
}

function writeTrack(out: string, track: readonly TimedPose[]): void {
  const rows = track.map(({ t, x, y, heading }) => `${t},${x.toFixed(4)},${y.toFixed(4)},${heading.toFixed(5)}\n`);
  try {
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, `t,x,y,heading\n${rows.join("")}`);
  } catch (error) {
    throw new BadInput(`cannot write ${out}: ${(error as Error).message}.`);
  }
}

function printScore(track: readonly TimedPose[], truth: Parameters<typeof scoreOf>[1]): void {
  const { rmse, rows } = scoreOf(track, truth);
  console.log(
    rows > 0
      ? `Position RMSE: ${rmse.toFixed(3)} m over ${rows} rows`
      : "No score: the truth has none of the track's times.",
  );
}

/** The track stands without the truth, so a fault there only costs the score. */
function printScoreFrom(path: string, track: readonly TimedPose[]): void {
  try {
    if (existsSync(path)) printScore(track, readTruth(path));
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    console.error(`plaza: no score, because ${error.message}`);
  }
}

async function main(call: Call): Promise<void> {
  const { dir, out, filter } = call;
  refuseOverwritingData(call);
  const { run, truth } = dir === undefined ? simulate() : { run: readRun(dir), truth: [] };
  const track = await localise(run, call);
  if (out !== undefined) writeTrack(out, track);
  console.log(`Localised ${track.length} rows of ${dir ?? "simulated data"} with the ${filter} filter`);
  if (dir === undefined) printScore(track, truth);
  else printScoreFrom(join(dir, "truth.csv"), track);
}

try {
  const call = parseCall(process.argv.slice(2));
  if (call) await main(call);
  else console.log(USAGE);
} catch (error) {
  if (!(error instanceof BadInput || error instanceof SdError)) throw error;
  console.error(`plaza: ${error.message}`);
  process.exitCode = 2;
}
