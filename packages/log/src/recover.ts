import { encodeValue } from "@sd-logic/core/internal";
import { withCleanUp } from "./errors.js";
import type { LogReader } from "./read/log-reader.js";
import { McapFile } from "./write/mcap-file.js";
import { Messages, restOf } from "./write/message.js";

/** Copies a log's sound ticks to `out`, with an index. It overwrites `out`, and resolves to how many finished. */
export async function recover(log: LogReader, out: string): Promise<number> {
  const file = new McapFile(out, log.header, { force: true, compress: true });
  const messages = new Messages(log.header.dimensions);
  let ticks = 0;
  async function copy(): Promise<void> {
    try {
      for await (const entry of log.ticks({}, true)) {
        const text = messages.text(entry.tick, entry.values, (value, place, tick) => ({
          data: encodeValue(value, "", tick),
          ids: entry.objects?.[place] ?? [],
        }));
        file.add(entry.tick, !entry.failure, text + restOf(entry), messages.newSchema());
        if (!entry.failure) ticks++;
        await file.ready();
      }
    } catch (error) {
      if (!log.damage) throw error;
    }
  }
  await withCleanUp(copy, () => file.close());
  return ticks;
}
