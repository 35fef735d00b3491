import { type Command, Option } from "commander";
import { whole } from "../flags/options.js";
import type { GraphFlags } from "./graph.js";

export function register(program: Command): void {
  const format = new Option("--format <format>", "by default the one that --out names, else mermaid");
  program
    .command("graph")
    .description("draw a model's data flow, without running it")
    .argument("<file>", "the TypeScript or JavaScript file that exports the model")
    .option("--model <name>", "the export to use, if the file has several models")
    .addOption(format.choices(["mermaid", "dot", "svg", "html"]))
    .option("--depth <levels>", "unfold this many levels of subsystems and behaviours; 0 is the top level alone", whole)
    .option("--focus <name>", "draw just what this dimension, node, subsystem or behaviour reads and feeds")
    .option("--states", "draw just the state charts")
    .option("--out <file>", "write here (.mmd, .dot, .svg or .html), and not to standard output")
    .action(async (file: string, flags: GraphFlags) => (await import("./graph.js")).graph(file, flags));
}
