import { type LogReader, openLog } from "@sd-logic/log/internal";
import { SdError } from "sd-logic";
import { BadCall } from "../output/exit.js";
import { warn } from "../output/outcome.js";

/** Opens logs for `work`, and afterwards prints their warnings. One that cannot be read is a `BadCall`. */
export async function withLogs(
  paths: readonly string[],
  out: string | undefined,
  work: (logs: readonly LogReader[]) => Promise<void>,
): Promise<void> {
  if (out && /\.mcap$/i.test(out)) throw new BadCall(`${out} is the name of a log. Name another file to write.`);
  const logs: LogReader[] = [];
  try {
    for (const path of paths) logs.push(await openLog(path));
    await work(logs);
    for (const warning of logs.flatMap(({ warnings }) => warnings)) warn(warning);
  } catch (error) {
    throw error instanceof SdError ? new BadCall(error.message) : error;
  } finally {
    await Promise.all(logs.map((log) => log.close()));
  }
}
