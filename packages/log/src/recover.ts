import { withCleanUp } from "./errors.js";
import type { LogReader } from "./read/reader.js";
import { LogWriter } from "./write/writer.js";

/** Copies a log's sound ticks to `out`, with an index. It overwrites `out`, and resolves to how many finished. */
export async function recover(log: LogReader, out: string): Promise<number> {
  const writer = new LogWriter(out, log.header, true);
  let ticks = 0;
  async function copy(): Promise<void> {
    try {
      for await (const entry of log.ticks({}, true)) {
        writer.write(entry);
        if (!entry.failure) ticks++;
        await writer.ready();
      }
    } catch (error) {
      if (!log.damage) throw error;
    }
  }
  await withCleanUp(copy, () => writer.close());
  return ticks;
}
