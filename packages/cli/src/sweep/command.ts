import type { Command } from "commander";
import { finite, milliseconds, nonNegative, repeated, whole } from "../flags/options.js";
import type { SearchFlags } from "./search.js";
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
    .option("--run-tasks", "call each task's work, in place of taking its results from the logs")
    .option("--timeout <seconds>", "how long one case may take, such as 30 or 500ms (default: 60)", milliseconds)
    .option("--out <file>", "write a row for each case to this .csv file, or plots to this .html file")
    .option("--resume", "keep the cases that an interrupted sweep to --out had finished")
    .option("--record <out>", "write the run of a sweep of one case to this new MCAP file")
    .option("--queue <url>", "hand the cases to workers, through the Valkey or Redis server at redis://HOST:PORT");
  withPoolFlags(sweep).action(async (file: string, flags: SweepFlags) => (await import("./sweep.js")).run(file, flags));

  const search = program
    .command("search")
    .description(
      "look for a run that breaks a rule or misses a goal, or tune parameters, with the model's outputs muted",
    )
    .argument("<file>", FILE)
    .option("--ticks <n>", "how many ticks a run has", whole)
    .option("--budget <runs>", "how many runs' worth of ticks to spend (default: 1000, or fewer when tuning)", whole)
    .option("--seed <s>", "decides all that the search tries (default: 0)", finite)
    .option("--seeds <list>", "the seeds that runs may have, such as 1..8; tuning runs each setting on all", repeated)
    .option("--set <name=values>", "a value, or a list or span to choose from, kp=0..2; may be repeated", repeated)
    .option("--params <file>", "a JSON file of parameters' values, lists or spans")
    .option(
      "--minimize <column>",
      "tune the parameters for the least mean of a measure, or of a column such as error.max",
    )
    .option("--maximize <column>", "the same, for the greatest")
    .option("--measure <names>", "when tuning, more dimensions or fields for the page; may be repeated", repeated)
    .option("--simulated", "the model's inputs touch nothing real, so they may be read")
    .option("--strict", "also find impure logic and mutated values, at a cost in speed")
    .option("--timeout <seconds>", "how long one run may take, such as 30 or 500ms (default: 60)", milliseconds)
    .option(
      "--out <file>",
      "the failure's log (default: failed.mcap), the tuned parameters (default: best.json) or an .html page; may be repeated",
      repeated,
    )
    .option("--force", "let the log overwrite an existing file")
    .option("--queue <url>", "hand the runs to workers, through the Valkey or Redis server at redis://HOST:PORT");
  withPoolFlags(search).action(async (file: string, flags: SearchFlags) =>
    (await import("./search.js")).run(file, flags),
  );

  const worker = program
    .command("worker")
    .description("run the cases that sweeps and searches of the same model put on a queue")
    .argument("<file>", FILE)
    .requiredOption("--queue <url>", "the Valkey or Redis server, as redis://HOST:PORT")
    .option("--logs <folder>", "where this machine keeps the logs that sweeps replay");
  withPoolFlags(worker).action(async (file: string, flags: WorkerFlags) =>
    (await import("./worker.js")).run(file, flags),
  );
}
