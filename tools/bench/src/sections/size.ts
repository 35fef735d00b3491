import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { TUTORIAL } from "../contestants/tutorial.js";
import type { Project } from "../project.js";
import { table, whole } from "../report.js";

export const TUTORIAL_PROGRAM: string = `${TUTORIAL.replace("export default", "const robot =")}
const machine = await robot.run({ ticks: 100, seed: 1 });
console.log(machine.get(x));
`;

const PRINTING = 'import robot from "../../../examples/tutorial/robot.js"; await robot.run({ ticks: 100, seed: 1 });';

export interface Bundle {
  readonly code: string;
  readonly gzipped: number;
}

/** A program and what it uses of the built package, minified for a browser. */
export function bundle(project: Project, contents: string): Bundle {
  const stdin = { contents, resolveDir: project.dir };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  const code = outputFiles.map(({ text }) => text).join("");
  return { code, gzipped: gzipSync(code).length };
}

export function size(project: Project): void {
  const tutorial = bundle(project, TUTORIAL_PROGRAM);
  const printing = bundle(project, readFileSync(project.module(PRINTING), "utf8"));
  const all = bundle(project, 'export * from "sd-logic";');
  const rowOf = (name: string, { code, gzipped }: Bundle): string[] => [
    name,
    whole(Buffer.byteLength(code)),
    whole(gzipped),
  ];
  const rows = [
    rowOf("The tutorial, its own code included", tutorial),
    rowOf("The same with an `output` that prints, as `npm start` runs it", printing),
    rowOf("Every export of the core", all),
  ];
  table("Bundle size", ["Program", "Minified, bytes", "And gzipped"], rows);
}
