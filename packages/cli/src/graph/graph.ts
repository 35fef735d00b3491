import { writeFile } from "node:fs/promises";
import { toDot, toMermaid, toSvg } from "@sd-logic/graph";
import { printable } from "@sd-logic/show/text";
import { formatOf, type OutputFlags } from "../flags/format.js";
import { analyse } from "../load/analyse.js";
import { EXIT } from "../output/exit.js";
import { warn } from "../output/outcome.js";
import { writeOutput } from "../output/write-output.js";

const RENDERERS = { mermaid: toMermaid, dot: toDot, svg: toSvg };

type Format = keyof typeof RENDERERS;

export interface GraphFlags extends OutputFlags<Format> {
  readonly model?: string;
}

export async function graph(path: string, flags: GraphFlags): Promise<void> {
  const { out, model } = flags;
  const format = formatOf<Format>(flags, {
    ".mmd": "mermaid",
    ".mermaid": "mermaid",
    ".dot": "dot",
    ".gv": "dot",
    ".svg": "svg",
  });
  const { drawn, unseen, sources } = await analyse(async ({ openFile, ownFiles }) => {
    const { graphOfSource } = await import("@sd-logic/analysis/graph");
    const file = openFile(path);
    return { ...graphOfSource(file, model), sources: ownFiles(file).map((source) => source.getFilePath()) };
  });
  const text = RENDERERS[format](drawn);
  if (out === undefined) process.stdout.write(text);
  else await writeOutput(out, sources, (draft) => writeFile(draft, text));

  if (unseen) warn(unseen);
  const problems = new Set(drawn.nodes.flatMap(({ faults = [] }) => faults.map(({ message }) => message)));
  for (const message of problems) console.error(printable(message));
  if (problems.size > 0) process.exitCode = EXIT.problems;
}
