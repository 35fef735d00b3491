import { createWriteStream } from "node:fs";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { csvLines, jsonLines, TooManyColumns } from "@sd-logic/export";
import type { LogReader } from "@sd-logic/log/internal";
import { formatOf, type OutputFlags } from "../flags/format.js";
import { withLogs } from "../load/logs.js";
import { BadCall } from "../output/exit.js";
import { withProgress } from "../output/status.js";
import { writeOutput } from "../output/write-output.js";

type Format = "csv" | "jsonl";

export type ExportFlags = OutputFlags<Format>;

const BLOCK = 2 ** 16;

/** Joins lines into blocks, since a write costs more than a line does. */
async function* inBlocks(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let block = "";
  for await (const line of lines) {
    block += line;
    if (block.length < BLOCK) continue;
    yield block;
    block = "";
  }
  yield block;
}

async function write(log: LogReader, format: Format, output: Writable): Promise<void> {
  const passes = format === "csv" ? 2 : 1;
  let done = 0;
  const lines = format === "csv" ? csvLines(log, () => done++) : jsonLines(log);
  try {
    await withProgress(
      "Exporting",
      () => (done + log.progress) / passes,
      () => pipeline(inBlocks(lines), output, { end: output !== process.stdout }),
    );
  } catch (error) {
    if (error instanceof TooManyColumns) throw new BadCall(error.message);
    // A reader such as `head` has seen enough.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

export async function exportLog(path: string, flags: ExportFlags): Promise<void> {
  const { out } = flags;
  const format = formatOf<Format>(flags, { ".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl" });
  await withLogs([path], out, async (logs) => {
    const log = logs[0] as LogReader;
    if (out === undefined) await write(log, format, process.stdout);
    else await writeOutput(out, [path], (draft) => write(log, format, createWriteStream(draft)));
  });
}
