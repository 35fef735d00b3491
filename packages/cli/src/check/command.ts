import type { Command } from "commander";
import type { CheckOptions } from "./check.js";

export function register(program: Command): void {
  program
    .command("check")
    .description("list every wiring problem at once, and warn of impure logic and of units that disagree")
    .argument("[files...]", "source files or folders, checked with all that they import (default: this folder)")
    .option("--model <name>", "of the exported models, check only this one")
    .option("--fix", "reorder the nodes of each model whose order is wrong, and list what remains")
    .option("--json", "print the problems as a JSON array")
    .option("--plain", "print file(line,col) lines, as in a pipe, rather than code frames")
    .option("--strict", "fail on warnings too")
    .action(async (files: string[], options: CheckOptions) => {
      const { check } = await import("./check.js");
      await check(files, options);
    });
}
