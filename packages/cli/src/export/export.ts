import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { csvLines, jsonLines, Unfit, withMembers } from "@sd-logic/export";
import type { LogReader } from "@sd-logic/log/internal";
import { formatOf, type OutputFlags } from "../flags/format.js";
import { withLogs } from "../load/logs.js";
import { BadCall } from "../output/exit.js";
import { warn } from "../output/outcome.js";
import { print } from "../output/print.js";
import { withProgress } from "../output/status.js";
import { writeOutput } from "../output/write-output.js";

type Format = "csv" | "jsonl";

export interface ExportFlags extends OutputFlags<Format> {
  readonly jsonColumn?: string[];
  readonly member?: string[];
}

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

async function write(
  log: LogReader,
  format: Format,
  { jsonColumn: whole = [], member: members = [] }: ExportFlags,
  to: (texts: AsyncIterable<string>) => Promise<void>,
): Promise<void> {
  const passes = format === "csv" ? 2 : 1;
  let done = 0;
  function onColumns(warnings: readonly string[]): void {
    done++;
    for (const warning of warnings) warn(warning);
  }
  try {
    const table = withMembers(log, members, warn);
    const lines = format === "csv" ? csvLines(table, whole, onColumns) : jsonLines(table, whole);
    await withProgress(
      "Exporting",
      () => (done + log.progress) / passes,
      () => to(inBlocks(lines)),
    );
  } catch (error) {
    if (error instanceof Unfit) throw new BadCall(error.message);
    // A reader such as `head` has seen enough.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

export async function exportLog(path: string, flags: ExportFlags): Promise<void> {
  const { out } = flags;
  const format = formatOf<Format>(flags, { ".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl" });
  await withLogs([path], out, async (logs) => {
    const log = logs[0] as LogReader;
    if (out === undefined) return write(log, format, flags, print);
    await writeOutput(out, [path], (draft) =>
      write(log, format, flags, (texts) => pipeline(texts, createWriteStream(draft))),
    );
  });
}
