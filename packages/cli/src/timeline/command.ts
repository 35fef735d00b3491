import type { Command } from "commander";
import { whole } from "../flags/options.js";
import type { TimelineFlags } from "./timeline.js";

export function register(program: Command): void {
  program
    .command("timeline")
    .description("list each change of state in a recorded run, with its tick, time and reason")
    .argument("<log>", "the MCAP file of a recorded run")
    .option("--from <tick>", "the first tick to list", whole)
    .option("--to <tick>", "the last tick to list", whole)
    .option("--depth <n>", "leave out behaviours that are within more than this many others", whole)
    .action(async (log: string, flags: TimelineFlags) => (await import("./timeline.js")).timeline(log, flags));
}
