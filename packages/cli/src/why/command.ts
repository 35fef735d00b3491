import type { Command } from "commander";
import { whole } from "../flags/options.js";
import type { WhyFlags } from "./why.js";

export function register(program: Command): void {
  program
    .command("why")
    .description("show the node that gave a recorded value, and the values that it read, as a tree")
    .argument("<log>", "the MCAP file of a recorded run")
    .argument("<dimension@tick>", "such as speed@120, or speed@last")
    .option("--depth <n>", "how many levels to show (default: down to the inputs, each dimension once)", whole)
    .action(async (log: string, point: string, flags: WhyFlags) => (await import("./why.js")).why(log, point, flags));
}
