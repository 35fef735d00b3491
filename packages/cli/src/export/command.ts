import { type Command, Option } from "commander";
import { repeated } from "../flags/options.js";
import type { ExportFlags } from "./export.js";

export function register(program: Command): void {
  const format = new Option("--format <format>", "by default the one that --out names, else csv");
  program
    .command("export")
    .description("flatten a recorded run into a table, with a row for each tick")
    .argument("<log>", "the MCAP file of a recorded run")
    .addOption(format.choices(["csv", "jsonl"]))
    .option("--out <file>", "write here (.csv or .jsonl), and not to standard output")
    .option("--json-column <dimension>", "put a dimension in one column, as JSON; may be repeated", repeated)
    .option("--member <member>", "add the dimensions of a member, such as fleet[r7]; may be repeated", repeated)
    .action(async (log: string, flags: ExportFlags) => (await import("./export.js")).exportLog(log, flags));
}
