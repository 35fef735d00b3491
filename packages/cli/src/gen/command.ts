import { writeFile } from "node:fs/promises";
import type { Output } from "@sd-logic/analysis/codegen";
import type { Command } from "commander";
import { analyse } from "../load/analyse.js";
import { EXIT } from "../output/exit.js";
import { writeOutput } from "../output/write-output.js";

interface Options {
  readonly out: string;
  readonly check?: boolean;
}

/** No file takes its place until all are written, so that a module and its declarations stay a pair. */
async function writeAll([first, ...rest]: readonly Output[]): Promise<void> {
  if (!first) return;
  await writeOutput(first.path, [], async (path) => {
    await writeFile(path, first.text);
    await writeAll(rest);
  });
}

async function gen(file: string, { out, check }: Options): Promise<void> {
  const { demandFree, generate } = await import("@sd-logic/analysis/codegen");
  const { outputs, warnings } = await analyse(() => generate(file, out));
  for (const warning of warnings) console.error(warning);
  const stale = outputs.filter(({ isCurrent }) => !isCurrent);
  const paths = stale.map(({ path }) => path).join(" and ");
  if (stale.length === 0) console.log(`${out} is up to date.`);
  else if (check) {
    console.error(`${paths} ${stale.length > 1 ? "are" : "is"} stale or missing. Run this command without --check.`);
    process.exitCode = EXIT.problems;
  } else {
    await analyse(() => demandFree(out));
    await writeAll(stale);
    console.log(`Wrote ${paths}.`);
  }
}

export function register(program: Command): void {
  program
    .command("gen")
    .description("write a run-time checker and guards from the types of the nodes that a file exports")
    .argument("<file>", "a TypeScript or JavaScript module, which is never run")
    .requiredOption("--out <file>", "the module to write: TypeScript, or JavaScript with declarations beside it")
    .option("--check", "write nothing, and exit with 1 if the output is stale")
    .action(gen);
}
