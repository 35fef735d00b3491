import { measureLog } from "../log.js";
import { figure, goal, table, times, whole } from "../report.js";

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

export async function log(): Promise<void> {
  const { replayTimesRealTime, bytesPerTick, recordShare, recordCpuShare, memory } = await measureLog();
  table(
    "Recording and replaying 100 dimensions at 50 Hz",
    ["What", "Measured"],
    [
      ["Replay of ten minutes, against real time", times(replayTimesRealTime)],
      ["Bytes a tick in the log", whole(bytesPerTick)],
      ["Share of the period that recording adds to a tick: mean", percent(recordShare.mean)],
      ["The same: median", percent(recordShare.median)],
      ["The same: 99th percentile", percent(recordShare.p99)],
      ["The same in processor time, with the writing thread", percent(recordCpuShare)],
    ],
  );
  const rows = memory.map(({ ticks, recordMb, replayMb }) => [whole(ticks), figure(recordMb), figure(replayMb)]);
  table("Peak memory with a log of 20 dimensions", ["Ticks", "Recording, MB", "Replaying, MB"], rows);
  goal("Replay against real time", times(replayTimesRealTime), "200x");
  goal("Recording's mean share of a 50 Hz period", percent(recordShare.mean), "2%");
}
