// What a model costs the compiler.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type Project, ROOT } from "../project.js";
import { table, whole } from "../report.js";
import { chainSource, plainSource, splitSources } from "../workload.js";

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

function compile(project: Project, compiler: string, ...sources: string[]): Compiled {
  const files = sources.map((source, i) => project.write(`part${i}.ts`, source));
  const config = project.write("chain.json", JSON.stringify({ compilerOptions: OPTIONS, files }));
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
  const split = compile(project, compiler, ...splitSources({ nodes }, 100));
  const verdicts = [sound.passed && split.passed, found].map((holds) => (holds ? "yes" : "NO"));
  return [version, whole(nodes), ...verdicts, whole(perNode), sound.seconds, split.seconds, plain.seconds];
}

export function compiler(project: Project): void {
  const rows = Object.entries(COMPILERS).flatMap(([version, name]) =>
    SIZES.map((nodes) => measure(project, version, name, nodes)),
  );
  const head = [
    "TypeScript",
    "Nodes",
    "Compiles",
    "Swap found",
    "Instantiations a node",
    "Seconds",
    "In files of 100",
    "As plain functions",
  ];
  table("The compiler", head, rows);
}
