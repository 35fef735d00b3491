// A command's file only declares it. The command imports its heavy dependencies when it runs.
import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import * as check from "./check/command.js";
import * as exportLog from "./export/command.js";
import * as gen from "./gen/command.js";
import * as graph from "./graph/command.js";
import * as lsp from "./lsp/command.js";
import { BadCall, EXIT } from "./output/exit.js";
import * as recover from "./recover/command.js";
import * as replay from "./replay/command.js";
import * as run from "./run/command.js";
import * as shrink from "./shrink/command.js";
import * as sweep from "./sweep/command.js";
import * as timeline from "./timeline/command.js";
import * as view from "./view/command.js";
import * as why from "./why/command.js";

/** Runs the command with these arguments. Its status is left in `process.exitCode`. */
export async function runCommand(args: readonly string[]): Promise<void> {
  const program = new Command("sd-logic")
    .description("Check, run, record and inspect sd-logic models.")
    .version(manifest.version)
    .exitOverride();
  for (const command of [check, gen, graph, run, replay, recover, view, why, timeline, exportLog, sweep, shrink, lsp])
    command.register(program);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof BadCall) console.error(`error: ${error.message}`);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.badCall;
  }
}
