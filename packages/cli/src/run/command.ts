import { type Command, InvalidArgumentError } from "commander";
import { finite, nonNegative, whole, withModelFlags } from "../flags/options.js";
import type { RunFlags } from "./run.js";

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError("It must be a port, from 0 to 65535. Name the file before --live.");
  return Number(text);
}

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("run a model, showing its values")
    .argument("<file>", "the TypeScript or JavaScript file that exports the model")
    .option("--ticks <n>", "how many ticks to run (default: until Ctrl-C)", whole)
    .option("--seed <s>", "the seed of every node's random numbers (default: 0)", finite)
    .option("--min-ms <ms>", "the wall-clock period; 0 runs flat out (default: the model's periodMs)", nonNegative)
    .option(
      "--live [port]",
      "serve a page of plots and parameters, and the same to Foxglove (default: any free port)",
      port,
    )
    .option("--host <address>", "the address that --live listens on (default: 127.0.0.1)")
    .option("--best-effort", "go on without the recording, with a warning, if the disk is full or fails");
  withModelFlags(command).action(async (file: string, flags: RunFlags) => (await import("./run.js")).run(file, flags));
}
