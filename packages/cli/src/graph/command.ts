import { type Command, Option } from "commander";
import type { GraphFlags } from "./graph.js";

export function register(program: Command): void {
  const format = new Option("--format <format>", "by default the one that --out names, else mermaid");
  program
    .command("graph")
    .description("draw a model's data flow, without running it")
    .argument("<file>", "the TypeScript or JavaScript file that exports the model")
    .option("--model <name>", "the export to use, if the file has several models")
    .addOption(format.choices(["mermaid", "dot", "svg"]))
    .option("--out <file>", "write here (.mmd, .dot or .svg), and not to standard output")
    .action(async (file: string, flags: GraphFlags) => (await import("./graph.js")).graph(file, flags));
}
