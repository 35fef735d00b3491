// How long TypeScript's own servers take to answer after an edit.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { LanguageServiceHost } from "typescript-5.9";
import { Client, positionOf, uriOf } from "../../../lsp/src/client.js";
import { type Project, ROOT } from "../project.js";
import { figure, quantile, table, times } from "../report.js";
import { chainSource, plainSource, uncheckedSource } from "../workload.js";
import { OPTIONS } from "./compiler.js";

/** The arena's files, the first of which is plain TypeScript. The last has the model, and imports all the rest. */
const ARENA = ["route", "world", "skills", "mission", "robot"];
const ARENA_OPTIONS = { ...OPTIONS, lib: ["es2023", "webworker"] };

const NODES = 200;
const EDITS = 30;
/** Within the middle node's logic: the place that is edited, and where completions are asked for. */
const EDITED = "0.5 * d100 +";
const CURSOR = "({ d100, d99, |d50 }";

/** A server with one file open. */
export interface Server {
  change(text: string): unknown;
  completions(text: string): Promise<string[]>;
  errors(): Promise<number>;
  stop(): unknown;
}

type Open = (project: Project, text: string, settings?: object) => Promise<Server>;

/** The language service that tsserver wraps. */
export const openClassic: Open = async (project, first, settings = OPTIONS) => {
  const { default: ts } = await import("typescript-5.9");
  const path = project.write("edited.ts", first).replaceAll("\\", "/");
  const open = { text: first, version: 0 };
  const host: LanguageServiceHost = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(settings, project.dir).options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [path],
    getScriptVersion: (name) => `${name === path ? open.version : 0}`,
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === path ? open.text : (ts.sys.readFile(name) ?? "")),
  };
  const service = ts.createLanguageService(host);
  return {
    change: (text) => Object.assign(open, { text, version: open.version + 1 }),
    async completions(text) {
      const offset = text.indexOf(CURSOR.replace("|", "")) + CURSOR.indexOf("|");
      return service.getCompletionsAtPosition(path, offset, {})?.entries.map(({ name }) => name) ?? [];
    },
    errors: async () => service.getSemanticDiagnostics(path).length,
    stop: () => service.dispose(),
  };
};

const openNative: Open = async (project, first, settings = OPTIONS) => {
  project.write("tsconfig.json", JSON.stringify({ compilerOptions: settings, files: ["edited.ts"] }));
  const uri = uriOf(project.write("edited.ts", first));
  const client = new Client([join(ROOT, "node_modules/typescript/bin/tsc"), "--lsp", "--stdio"], project.dir);
  await client.initialize();
  await client.open(uri, first);
  return {
    change: (text) => client.change(uri, text),
    async completions(text) {
      const { items } = await client.ask<{ items: { label: string }[] }>("completion", uri, positionOf(text, CURSOR));
      return items.map(({ label }) => label);
    },
    async errors() {
      const request = { textDocument: { uri } };
      return (await client.connection.sendRequest<{ items: unknown[] }>("textDocument/diagnostic", request)).items
        .length;
    },
    stop: () => client.stop(),
  };
};

const QUESTIONS = {
  completions: async (server: Server, text: string) => (await server.completions(text)).includes("d50"),
  diagnostics: async (server: Server) => (await server.errors()) === 0,
};

/** The median time from an edit to the answer, for each source. They take turns. */
async function answerMs(
  sources: readonly string[],
  open: (source: string) => Promise<Server>,
  question: keyof typeof QUESTIONS,
): Promise<number[]> {
  const sides = [];
  try {
    for (const source of sources) sides.push({ source, server: await open(source), samples: [] as number[] });
    for (let edit = 1; edit <= EDITS; edit++) {
      for (const { source, server, samples } of sides) {
        const text = source.includes(EDITED)
          ? source.replace(EDITED, `${EDITED} ${edit} +`)
          : `${source}void ${edit};\n`;
        const began = performance.now();
        await server.change(text);
        if (!(await QUESTIONS[question](server, text))) throw new Error(`The server's ${question} are wrong.`);
        samples.push(performance.now() - began);
      }
    }
  } finally {
    for (const { server } of sides) await server.stop();
  }
  // The first half warms the servers up.
  return sides.map(({ samples }) => quantile(samples.slice(EDITS / 2), 0.5));
}

const SERVERS = [
  ["5.9", openClassic],
  ["7", openNative],
] as const;

async function chain(project: Project): Promise<void> {
  const sources = [chainSource, plainSource, uncheckedSource].map((write) => write({ nodes: NODES }));
  const rows = [];
  for (const [version, open] of SERVERS) {
    for (const question of ["completions", "diagnostics"] as const) {
      const [model, plain, least] = (await answerMs(sources, (source) => open(project, source), question)) as [
        number,
        number,
        number,
      ];
      rows.push([version, question, figure(model), figure(plain), times(model / plain), times(least / plain)]);
    }
  }
  table(
    `After an edit in ${NODES} nodes`,
    ["TypeScript", "Answer", "Model, ms", "Plain functions, ms", "Ratio", "With no checks"],
    rows,
  );
}

async function arena(project: Project): Promise<void> {
  const sourceOf = (name: string): string => readFileSync(join(ROOT, "examples/arena", `${name}.ts`), "utf8");
  for (const name of [...ARENA, "arena", "dimensions", "geometry", "travel"])
    project.write(`${name}.ts`, sourceOf(name));
  const rows = [];
  for (const [version, open] of SERVERS) {
    const all = await answerMs(ARENA.map(sourceOf), (source) => open(project, source, ARENA_OPTIONS), "diagnostics");
    rows.push([version, ...all.map((ms) => `${figure(ms)} (${times(ms / (all[0] as number))})`)]);
  }
  table("Diagnostics after an edit in the arena, ms", ["TypeScript", ...ARENA.map((name) => `${name}.ts`)], rows);
}

export async function editor(project: Project): Promise<void> {
  await chain(project);
  await arena(project);
}
