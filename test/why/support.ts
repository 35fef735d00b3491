import { join } from "node:path";
import { openLog } from "@sd-logic/log/internal";
import { why, whyLines } from "@sd-logic/show/why/why";
import { recordTo } from "sd-logic/log";
import { folder } from "../support/project.js";

/** Records `ticks` of a machine, and gives the means to ask about them. */
export async function recorded(machine, ticks, options = {}) {
  const path = join(folder(), "run.mcap");
  await machine.run({ ticks, minMs: 0, record: recordTo(path, options) });
  const log = await openLog(path);
  const values = new Map();
  for await (const entry of log.ticks()) values.set(entry.tick, entry.values);
  await log.close();
  const tree = (sd, tick, depth?) => why(log.header, (at) => values.get(at), sd, tick, depth);
  const text = async (sd, tick, depth?) => `\n${whyLines(await tree(sd, tick, depth)).join("\n")}\n`;
  return { path, values, tree, text };
}
