// What a model costs the compiler.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type Project, ROOT } from "../project.js";
import { goal, table, whole } from "../report.js";
import { chainSource, plainSource } from "../workload.js";

const COMPILERS = { "5.9": "typescript-5.9", "7": "typescript" };
export const OPTIONS = {
  strict: true,
  module: "nodenext",
  lib: ["es2022"],
  types: [],
  skipLibCheck: true,
  noEmit: true,
};
const SIZES = [200, 2000, 5000];

interface Compiled {
  readonly passed: boolean;
  readonly output: string;
  readonly seconds: string;
}

function compile(project: Project, compiler: string, source: string): Compiled {
  project.write("chain.ts", source);
  const config = project.write("chain.json", JSON.stringify({ compilerOptions: OPTIONS, files: ["chain.ts"] }));
  const args = [join(ROOT, "node_modules", compiler, "bin/tsc"), "-p", config, "--extendedDiagnostics"];
  const began = performance.now();
  const { status, stdout, signal } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (signal === "SIGINT" || signal === "SIGTERM") throw new Error(`The compiler was stopped by ${signal}.`);
  return { passed: status === 0, output: stdout, seconds: ((performance.now() - began) / 1000).toFixed(1) };
}

function measure(project: Project, version: string, compiler: string, nodes: number) {
  const sound = compile(project, compiler, chainSource({ nodes }));
  const errors = compile(project, compiler, chainSource({ nodes, swapped: true })).output.match(/error TS.*/g) ?? [];
  const found = errors.length === 1 && errors.join().includes(`Premature_sd_req: n${nodes - 1} requires`);
  const perNode = Number(/Instantiations:\s*(\d+)/.exec(sound.output)?.[1]) / nodes;
  const plain = compile(project, compiler, plainSource({ nodes }));
  const verdicts = [sound.passed, found].map((holds) => (holds ? "yes" : "NO"));
  const row = [version, whole(nodes), ...verdicts, whole(perNode), sound.seconds, plain.seconds];
  return { nodes, works: sound.passed && found, perNode, row };
}

export function compiler(project: Project): void {
  const rows = Object.entries(COMPILERS).flatMap(([version, name]) => {
    const results = SIZES.map((nodes) => measure(project, version, name, nodes));
    const largest = results.findLast(({ works }) => works)?.nodes ?? 0;
    const counts = results.slice(0, 2).map(({ perNode }) => whole(perNode));
    goal(`Largest model checked by TypeScript ${version}, of those tried`, `${whole(largest)} nodes`, "2,000", "5,000");
    goal(`Instantiations a node at 200 and 2,000 nodes, TypeScript ${version}`, counts.join(" and "), "600", "300");
    return results.map(({ row }) => row);
  });
  const head = [
    "TypeScript",
    "Nodes",
    "Compiles",
    "Swap found",
    "Instantiations a node",
    "Seconds",
    "As plain functions",
  ];
  table("The compiler", head, rows);
}
