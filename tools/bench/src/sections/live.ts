import { addedCost } from "../log.js";
import { percent, table } from "../report.js";

export async function live(): Promise<void> {
  const { recordShare, recordCpuShare } = await addedCost({ live: true });
  const shares = [recordShare.mean, recordShare.median, recordShare.p99, recordCpuShare];
  table(
    "What the live view adds to a 50 Hz period, with 100 dimensions and one client",
    ["Mean", "Median", "99th percentile", "Processor time, with its thread"],
    [shares.map(percent)],
  );
}
