import { pathToFileURL } from "node:url";
import { linkedProject } from "../../../test/support/project.js";
import { generate } from "../src/codegen/index.js";

/** Leaves out the DOM's and Node.js's types, which take longer to load than all the rest. */
export const LEAN = { strict: true, module: "nodenext", target: "es2022", lib: ["es2022"], types: [], noEmit: true };

export const leanProject = (files, options = {}) =>
  linkedProject({ "tsconfig.json": JSON.stringify({ compilerOptions: { ...LEAN, ...options } }), ...files });

export function generateIn(project, source, out) {
  const generated = generate(project.path(source), project.path(out));
  project.write(Object.fromEntries(generated.outputs.map(({ path, text }) => [path.slice(project.dir.length), text])));
  return generated;
}

export const load = (project, name) => import(pathToFileURL(project.path(name)).href);
