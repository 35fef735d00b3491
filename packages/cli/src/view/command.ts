import type { Command } from "commander";
import { whole } from "../flags/options.js";
import type { ViewFlags } from "./view.js";

export function register(program: Command): void {
  program
    .command("view")
    .description("write a page of plots for a recorded run, or for two overlaid")
    .argument("<log>", "the MCAP file of a recorded run")
    .argument("[other]", "a second run to compare it with")
    .requiredOption("--out <file>", "the HTML file to write")
    .option("--from <tick>", "the first tick to show", whole)
    .option("--to <tick>", "the last tick to show", whole)
    .action(async (log: string, other: string | undefined, flags: ViewFlags) =>
      (await import("./view.js")).view(other === undefined ? [log] : [log, other], flags),
    );
}
