import { dirname } from "node:path";
import { transformSync } from "esbuild";
import { loaderOf } from "./source.js";

const NAMES = ["require", "__filename", "__dirname"];

/** Gives an ES module the names of CommonJS that it uses but neither declares nor tests for. No position moves. */
export function withCommonJsNames(text: string, path: string): string {
  const mentioned = NAMES.filter((name) => new RegExp(`\\b${name}\\b`).test(text));
  if (mentioned.length === 0) return text;
  // `define` replaces only what is not declared. A syntax error is left for tsx to find.
  const define = Object.fromEntries(mentioned.map((name) => [name, `__free_${name}`]));
  let code: string;
  try {
    code = transformSync(text, { loader: loaderOf(path), define }).code;
  } catch {
    return text;
  }
  const free = mentioned.filter((name) => code.includes(`__free_${name}`) && !code.includes(`typeof __free_${name}`));
  if (free.length === 0) return text;
  const names = `import { createRequire } from "node:module";
export const __filename = ${JSON.stringify(path)}, __dirname = ${JSON.stringify(dirname(path))};
export const require = createRequire(__filename);`;
  // An import takes effect before the first line, wherever it stands.
  return `${text}\n;import { ${free.join(", ")} } from "data:text/javascript,${encodeURIComponent(names)}";`;
}
