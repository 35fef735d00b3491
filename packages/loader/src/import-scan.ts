// Reads a file and all that it imports by a fixed name, without running any of it.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, resolve } from "node:path";
import { type BuildFailure, build, type Message, type Plugin } from "esbuild";
import { encodingOf, isDeclaredModule, isOwn, loaderOf, readText, TYPESCRIPT } from "./source.js";
import { tsconfigFor } from "./tsconfig.js";

export interface ImportScan {
  /** The project's own files. */
  readonly files: readonly string[];
  /** The first that cannot be compiled or resolved, with its position. */
  readonly problem: string | undefined;
  /** The names by which they import what is not an ES module. */
  readonly commonJs: ReadonlySet<string>;
  /** Whether something among them is beyond `require`. */
  readonly needsImport: boolean;
}

/** Whether a package opens itself to `import` alone. */
function refusesRequire(specifier: string, importer: string): boolean {
  try {
    return !createRequire(importer).resolve(specifier);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED";
  }
}

const awaits = ({ text }: Message): boolean => text.startsWith("Top-level await");

const explain = ({ text, location }: Message): string =>
  location ? `${location.file}(${location.line},${location.column + 1}): ${text}` : text;

/** `format` is how the files would run. */
export async function scanImports(entry: string, format: "cjs" | "esm"): Promise<ImportScan> {
  const files = new Set<string>();
  const commonJs = new Set<string>();
  let needsImport = false;
  const follow: Plugin = {
    name: "follow",
    setup(builder) {
      builder.onResolve({ filter: /./ }, async ({ path, kind, importer, resolveDir, pluginData }) => {
        if (pluginData || kind === "entry-point" || isBuiltin(path)) return undefined;
        const isStatic = kind === "import-statement";
        const found = await builder.resolve(path, { kind, importer, resolveDir, pluginData: true });
        // What is asked for lazily may never be needed.
        if (found.errors.length > 0) return isStatic ? undefined : { external: true };
        if (found.namespace !== "file" || !/\.([cm]?[jt]sx?|json|txt)$/.test(found.path)) return { external: true };
        if (!isDeclaredModule(found.path)) commonJs.add(path);
        if (isOwn(found.path) || TYPESCRIPT.test(found.path))
          return { path: found.path, external: !isStatic && isDeclaredModule(found.path) };
        if (format === "esm" || !isStatic) return { external: true };
        needsImport ||= refusesRequire(path, importer);
        // A package of ES modules may await at its top level.
        const required = await builder.resolve(path, { kind: "require-call", importer, resolveDir, pluginData: true });
        return { path: found.path, external: required.path !== found.path || !isDeclaredModule(found.path) };
      });
      builder.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        if (isOwn(path)) files.add(path);
        needsImport ||= path.endsWith(".txt") || encodingOf(readFileSync(path)) !== "utf-8";
        return { contents: readText(path), loader: loaderOf(path) };
      });
    },
  };
  const tsconfig = tsconfigFor(entry)?.path;
  const { errors } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: "node",
    format,
    conditions: ["node-addons"],
    mainFields: ["main"],
    // esbuild finds each file's nearest by itself, but follows no references.
    ...(tsconfig && basename(tsconfig) !== "tsconfig.json" ? { tsconfig: resolve(tsconfig) } : {}),
    plugins: [follow],
    logLevel: "silent",
  }).catch((failure: BuildFailure) => {
    if (!failure.errors) throw failure;
    return failure;
  });
  const first = errors.find((error) => !awaits(error));
  return {
    files: [...files],
    commonJs,
    problem: first && explain(first),
    needsImport: needsImport || errors.some(awaits),
  };
}
