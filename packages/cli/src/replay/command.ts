import type { Command } from "commander";
import { nonNegative, whole, withModelFlags } from "../flags/options.js";
import type { ReplayFlags } from "./replay.js";

export function register(program: Command): void {
  const command = program
    .command("replay")
    .description("feed a log's inputs to today's code, and find the first value that differs")
    .argument("<file>", "the TypeScript or JavaScript file that exports the model")
    .argument("<log>", "the MCAP file of a recorded run")
    .option(
      "--tolerance <t>",
      "how far numbers may differ: absolute up to 1, relative beyond (default: 0)",
      nonNegative,
    )
    .option(
      "--follow",
      "take the log's numbers where they differ by rounding alone (default: for another engine's log)",
    )
    .option("--no-follow", "never do that")
    .option("--run-tasks", "call each task's work, in place of taking its results from the log")
    .option("--from <tick>", "the first tick to play, from the state that the log has just before it", whole)
    .option("--to <tick>", "the last tick to play", whole)
    .option("--watch", "replay again on each save of the model's files or of --params");
  withModelFlags(command).action(async (file: string, log: string, flags: ReplayFlags) =>
    (await import("./replay.js")).replay(file, log, flags),
  );
}
