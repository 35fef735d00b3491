import type { Command } from "commander";
import { milliseconds } from "../flags/options.js";
import type { ShrinkFlags } from "./shrink.js";

export function register(program: Command): void {
  program
    .command("shrink")
    .description("cut a log that ends in a failure down to the few, plain inputs that still cause it")
    .argument("<file>", "the TypeScript or JavaScript file that exports the model")
    .argument("<log>", "the MCAP file of the failed run")
    .option("--out <file>", "the small log to write (default: LOG with .small before its extension)")
    .option("--test <file>", "also write a Vitest test that fails until the bug is mended")
    .option("--timeout <seconds>", "how long to search, such as 30 or 500ms (default: 60)", milliseconds)
    .option("--run-tasks", "call each task's work, in place of taking its results from the log")
    .option("--model <name>", "the export to use, if the file has several models")
    .option("--force", "overwrite the files to write, if they exist")
    .action(async (file: string, log: string, flags: ShrinkFlags) =>
      (await import("./shrink.js")).run(file, log, flags),
    );
}
