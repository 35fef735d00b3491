import { measureLog } from "../log.js";
import { figure, percent, table, times, whole } from "../report.js";

export async function log(): Promise<void> {
  const { replayTimesRealTime, bytesPerTick, crowdBytesPerTick, lastTicksShares, recordShare, recordCpuShare, memory } =
    await measureLog();
  table(
    "Recording and replaying 100 dimensions at 50 Hz",
    ["What", "Measured"],
    [
      ["Replay of ten minutes, against real time", times(replayTimesRealTime)],
      [
        "Replay of its last 100 ticks, as a share of that: in a fresh process, and again",
        lastTicksShares.map(percent).join(" and "),
      ],
      ["Bytes a tick in the log", whole(bytesPerTick)],
      ["The same for a list of 200 objects, of which 5 move", whole(crowdBytesPerTick)],
      ["Share of the period that recording adds to a tick: mean", percent(recordShare.mean)],
      ["The same: median", percent(recordShare.median)],
      ["The same: 99th percentile", percent(recordShare.p99)],
      ["The same in processor time, with the writing thread", percent(recordCpuShare)],
    ],
  );
  const rows = memory.map(({ ticks, recordMb, replayMb }) => [whole(ticks), figure(recordMb), figure(replayMb)]);
  table("Peak memory with a log of 20 dimensions", ["Ticks", "Recording, MB", "Replaying, MB"], rows);
}
