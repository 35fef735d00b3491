import { writeFile } from "node:fs/promises";
import { type Graph, toDot, toMermaid, toSvg } from "@sd-logic/graph";
import { hasStateChart } from "@sd-logic/graph/chart-facts";
import { openToDepth, partOf } from "@sd-logic/graph/focus";
import { foldsAround } from "@sd-logic/graph/fold";
import { printable } from "@sd-logic/show/text";
import { formatOf, type OutputFlags } from "../flags/format.js";
import { analyse } from "../load/analyse.js";
import { BadCall, EXIT } from "../output/exit.js";
import { warn } from "../output/outcome.js";
import { writeOutput } from "../output/write-output.js";
import { focusNamed } from "./focus-named.js";

const RENDERERS = { mermaid: toMermaid, dot: toDot, svg: toSvg };

type Format = keyof typeof RENDERERS | "html";

export interface GraphFlags extends OutputFlags<Format> {
  readonly model?: string;
  readonly depth?: number;
  readonly focus?: string;
  readonly states?: boolean;
}

/** A page opens on the top level, since it can be unfolded there. A picture shows every level unless it is told not to. */
async function render(graph: Graph, format: Format, flags: GraphFlags, notes: readonly string[]): Promise<string> {
  const focus = flags.focus === undefined ? undefined : focusNamed(graph, flags.focus);
  const isOpen = openToDepth(flags.depth ?? (format === "html" ? 0 : Infinity), focus);
  const part = format === "html" ? graph : partOf(graph, isOpen, focus);
  if (flags.states && !part.nodes.some(hasStateChart)) {
    throw new BadCall(
      `there are no states or steps in ${part.nodes.length < graph.nodes.length ? "that part of " : ""}${graph.name}.`,
    );
  }
  if (format !== "html") return RENDERERS[format](part, flags.states ? "states" : "both");
  const { graphPageOf } = await import("@sd-logic/report/document/graph-page");
  const groups = new Set(graph.nodes.flatMap(({ group }) => foldsAround(group)));
  const open = [...groups].filter(isOpen).map(({ label }) => label);
  return graphPageOf(graph, { view: flags.states ? "states" : "flow", open, focus }, notes);
}

export async function graph(path: string, flags: GraphFlags): Promise<void> {
  const { out, model } = flags;
  const format = formatOf<Format>(flags, {
    ".mmd": "mermaid",
    ".mermaid": "mermaid",
    ".dot": "dot",
    ".gv": "dot",
    ".svg": "svg",
    ".html": "html",
  });
  const { drawn, unseen, sources } = await analyse(async ({ openFile, ownFiles }) => {
    const { graphOfSource } = await import("@sd-logic/analysis/graph");
    const file = openFile(path);
    return { ...graphOfSource(file, model), sources: ownFiles(file).map((source) => source.getFilePath()) };
  });
  const problems = new Set(drawn.nodes.flatMap(({ faults = [] }) => faults.map(({ message }) => message)));
  const text = await render(drawn, format, flags, [...(unseen ? [unseen] : []), ...problems]);
  if (out === undefined) process.stdout.write(text);
  else await writeOutput(out, sources, (draft) => writeFile(draft, text));

  if (unseen) warn(unseen);
  for (const message of problems) console.error(printable(message));
  if (problems.size > 0) process.exitCode = EXIT.problems;
}
