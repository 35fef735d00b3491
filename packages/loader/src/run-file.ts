// Runs a file as tsx would. What tsx refuses under one module system gets the other.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { scanImports } from "./import-scan.js";
import { LoadError } from "./load-error.js";
import { beginLoad } from "./register.js";
import { assignsExports, isDeclaredModule, readText } from "./source.js";

export type Exports = Readonly<Record<string, unknown>>;

const codeOf = (error: unknown): string => String(Object(error).code);

/** The module in which Node.js found no export of some name. It looks before any module runs. */
const lacksExport = (error: unknown): string | undefined =>
  error instanceof SyntaxError ? /The requested module '(.*?)'/.exec(error.message)?.[1] : undefined;

const isMissingOrBroken = (error: unknown): boolean =>
  codeOf(error).endsWith("MODULE_NOT_FOUND") || /^Transform failed/.test(String(Object(error).message));

async function run(entry: string, by: "require" | "import" | "import all", seen: Set<string>): Promise<Exports> {
  const loaded = beginLoad(entry, by === "import all");
  try {
    return by === "require" ? Object(createRequire(entry)(entry)) : await import(pathToFileURL(entry).href);
  } finally {
    for (const path of loaded()) seen.add(path);
  }
}

async function runEitherWay(entry: string, seen: Set<string>): Promise<Exports> {
  if (!isDeclaredModule(entry) || assignsExports(readText(entry))) {
    if (!(await scanImports(entry, "cjs")).needsImport) return run(entry, "require", seen);
    const exports = await run(entry, "import all", seen);
    return assignsExports(readText(entry)) ? Object(exports.default) : exports;
  }
  try {
    return await run(entry, "import", seen);
  } catch (error) {
    const specifier = lacksExport(error);
    if (!specifier) throw error;
    const { problem, commonJs, needsImport } = await scanImports(entry, "cjs");
    if (problem || !commonJs.has(specifier)) throw error;
    // `import` only guesses at the names in CommonJS. `require` sees them all.
    return run(entry, needsImport ? "import all" : "require", seen);
  }
}

/** Gives the exports of `entry`, an absolute path, and adds the project's files that it is made of to `seen`. */
export async function runFile(entry: string, seen: Set<string>): Promise<Exports> {
  try {
    return await runEitherWay(entry, seen);
  } catch (error) {
    // It has the position, which Node.js leaves out, and the files that were not reached.
    const { files, problem } = await scanImports(entry, "esm");
    for (const path of files) seen.add(path);
    if (!(isMissingOrBroken(error) || error instanceof SyntaxError)) throw error;
    if (problem) throw new LoadError(problem);
    throw isMissingOrBroken(error) ? new LoadError((error as Error).message.replace(/\s*\n\s*(?:- )?/g, " ")) : error;
  }
}
