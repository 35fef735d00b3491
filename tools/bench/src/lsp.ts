// How long `sd-logic lsp` takes to answer, over the real protocol, on the standard chain in one file.
import { join } from "node:path";
import type { CodeAction, Hover } from "vscode-languageserver";
import { Client, positionOf, uriOf } from "../../lsp/src/client.js";
import { Project, ROOT } from "./project.js";
import { quantile } from "./report.js";
import { OPTIONS } from "./sections/compiler.js";
import { openClassic } from "./sections/editor.js";
import { chainSource } from "./workload.js";

const NODES = 200;
/** The first half warms the servers up. */
const EDITS = 20;

/** In milliseconds. All but the first are medians. */
export interface LspFigures {
  readonly nodes: number;
  /** From starting the process to the first diagnostics. */
  readonly coldMs: number;
  /** From an edit to its diagnostics, warnings included. */
  readonly diagnosticsMs: number;
  /** The same from TypeScript's language service alone. The two take turns. */
  readonly serviceMs: number;
  /** The first hover over a dimension after those diagnostics. */
  readonly hoverMs: number;
  /** The first request for the repair after them. */
  readonly codeActionMs: number;
}

/** How long an answer takes. A wrong answer is no measurement. */
async function timed<T>(ask: () => Promise<T>, isRight: (answer: T) => boolean): Promise<number> {
  const start = performance.now();
  const answer = await ask();
  const ms = performance.now() - start;
  if (!isRight(answer)) throw new Error(`The language server answered ${JSON.stringify(answer)}.`);
  return ms;
}

export async function measureLsp(): Promise<LspFigures> {
  const project = new Project();
  const source = chainSource({ nodes: NODES, swapped: true });
  project.write("tsconfig.json", JSON.stringify({ compilerOptions: OPTIONS, files: ["chain.ts"] }));
  const uri = uriOf(project.write("chain.ts", source));
  const hasOneProblem = (diagnostics: readonly unknown[]): boolean => diagnostics.length === 1;
  const client = new Client([join(ROOT, "dist/cli/main.js"), "lsp"], project.dir);
  try {
    const coldMs = await timed(
      () => client.initialize().then(() => client.diagnose("open", uri, source)),
      hasOneProblem,
    );
    const service = await openClassic(project, source);
    const rounds: Record<"service" | "diagnostics" | "hover" | "action", number>[] = [];
    for (let edit = 0; edit < EDITS; edit++) {
      const text = source.replace("0.5 * d100", `0.5${edit} * d100`);
      service.change(text);
      rounds.push({
        service: await timed(service.errors, (count) => count === 1),
        diagnostics: await timed(() => client.diagnose("change", uri, text), hasOneProblem),
        hover: await timed(
          () => client.ask<Hover>("hover", uri, positionOf(text, "estimates: [|d100]")),
          (hover) => JSON.stringify(hover).includes("Estimated by `n100`"),
        ),
        action: await timed(
          () => client.ask<CodeAction[]>("codeAction", uri, positionOf(text, `  |n${NODES - 1},`)),
          ([action]) => action?.title === `Reorder the nodes: move n${NODES - 2}`,
        ),
      });
    }
    const median = (of: keyof (typeof rounds)[number]): number =>
      quantile(
        rounds.slice(EDITS / 2).map((round) => round[of]),
        0.5,
      );
    return {
      nodes: NODES,
      coldMs,
      diagnosticsMs: median("diagnostics"),
      serviceMs: median("service"),
      hoverMs: median("hover"),
      codeActionMs: median("action"),
    };
  } finally {
    await client.stop();
    project.remove();
  }
}
