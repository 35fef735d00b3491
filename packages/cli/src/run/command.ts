import type { Command } from "commander";
import { finite, nonNegative, whole, withModelFlags } from "../flags/options.js";
import type { RunFlags } from "./run.js";

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("run a model, showing its values")
    .argument("<file>", "the TypeScript or JavaScript file that exports the model")
    .option("--ticks <n>", "how many ticks to run (default: until Ctrl-C)", whole)
    .option("--seed <s>", "the seed of every node's random numbers (default: 0)", finite)
    .option("--min-ms <ms>", "the wall-clock period; 0 runs flat out (default: the model's periodMs)", nonNegative);
  withModelFlags(command).action(async (file: string, flags: RunFlags) => (await import("./run.js")).run(file, flags));
}
