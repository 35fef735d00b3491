import type { Command } from "commander";
import { milliseconds, nonNegative, repeated, whole } from "../flags/options.js";
import type { SweepFlags } from "./sweep.js";
import type { WorkerFlags } from "./worker.js";

const FILE = "the TypeScript or JavaScript file that exports the model";

const withPoolFlags = (command: Command): Command =>
  command
    .option("--model <name>", "the export to use, if the file has several models")
    .option("--threads <n>", "how many cases run at once (default: one for each core)", whole)
    .option("--memory <mb>", "the heap of each thread (default: 1024)", whole);

export function register(program: Command): void {
  const sweep = program
    .command("sweep")
    .description("run a model for many seeds and parameter values, or replay many logs, with its outputs muted")
    .argument("<file>", FILE)
    .option("--ticks <n>", "how many ticks each case runs", whole)
    .option("--seeds <list>", "seeds and spans of them, such as 1..1000 or 3,7,20..29 (default: 0)", repeated)
    .option("--logs <paths...>", "replay these files, folders or glob patterns, in place of seeds")
    .option("--set <name=values>", "a list, kp=0.1,0.2, or a span to draw from, kp=0..2; may be repeated", repeated)
    .option("--params <file>", "a JSON file of parameters' values, lists or spans")
    .option("--samples <n>", "how many points to draw from the spans", whole)
    .option("--sample-seed <s>", "draw other points (default: 0)", whole)
    .option(
      "--measure <names>",
      "dimensions, or fields such as pose.x, to give statistics of; may be repeated",
      repeated,
    )
    .option("--minimize <column>", "rank the settings by a measure's mean, or by a column such as error.max")
    .option("--maximize <column>", "the same, greatest first")
    .option("--simulated", "the model's inputs touch nothing real, so they may be read")
    .option("--strict", "also find impure logic and mutated values, at a cost in speed")
    .option("--tolerance <t>", "how far a number may be from a log's, as for replay", nonNegative)
    .option("--timeout <seconds>", "how long one case may take, such as 30 or 500ms (default: 60)", milliseconds)
    .option("--out <file>", "write a row for each case to this .csv file, or plots to this .html file")
    .option("--resume", "keep the cases that an interrupted sweep to --out had finished")
    .option("--record <out>", "write the run of a sweep of one case to this new MCAP file")
    .option("--queue <url>", "hand the cases to workers, through the Valkey or Redis server at redis://HOST:PORT");
  withPoolFlags(sweep).action(async (file: string, flags: SweepFlags) => (await import("./sweep.js")).run(file, flags));

  const worker = program
    .command("worker")
    .description("run the cases that sweeps of the same model put on a queue")
    .argument("<file>", FILE)
    .requiredOption("--queue <url>", "the Valkey or Redis server, as redis://HOST:PORT")
    .option("--logs <folder>", "where this machine keeps the logs that sweeps replay");
  withPoolFlags(worker).action(async (file: string, flags: WorkerFlags) =>
    (await import("./worker.js")).run(file, flags),
  );
}
