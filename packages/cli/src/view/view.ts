import { writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { reportOf } from "@sd-logic/report";
import { withLogs } from "../load/logs.js";
import { BadCall } from "../output/exit.js";
import { withProgress } from "../output/status.js";
import { writeOutput } from "../output/write-output.js";

export interface ViewFlags {
  readonly out: string;
  readonly from?: number;
  readonly to?: number;
}

export async function view(paths: readonly string[], { out, from = 0, to = Infinity }: ViewFlags): Promise<void> {
  if (from > to) throw new BadCall(`--from ${from} is after --to ${to}.`);
  // A report gets passed around, so it names folders only where they tell its runs apart.
  const areDistinct = new Set(paths.map((path) => basename(path))).size === paths.length;
  await withLogs(paths, out, (logs) =>
    writeOutput(out, paths, async (draft) => {
      const runs = logs.map((log) => ({ log, name: areDistinct ? basename(log.path) : log.path }));
      const progress = (): number => Math.min(...logs.map((log) => log.progress));
      const page = await withProgress("Reading", progress, () => reportOf(runs, [from, to]));
      const range = from === 0 && to === Infinity ? "" : ` from ${from} to ${to === Infinity ? "the end" : to}`;
      if (!page) throw new BadCall(`there is no whole tick${range} in ${paths.join(" or ")}.`);
      await writeFile(draft, page);
    }),
  );
}
