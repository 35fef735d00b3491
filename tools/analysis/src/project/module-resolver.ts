// Finds the file that an import means. A referenced project is read from its sources, since its build may be stale or absent.
import { basename, extname, resolve } from "node:path";
import { ts } from "ts-morph";
import { realPath } from "./paths.js";
import { type Config, referencedBy } from "./tsconfig.js";

export type Resolver = (specifier: string, importer: string) => ts.ResolvedModuleFull | undefined;

/** Each source of `projects`, by the real path of each file that it compiles to. */
function sourcesByOutput(projects: readonly Config[]): Map<string, string> {
  return new Map(
    projects.flatMap(({ files, outputsOf }) =>
      files.flatMap((file) => outputsOf(file).map((output) => [realPath(output), realPath(file)] as const)),
    ),
  );
}

export function resolverFor(config: Config, host: ts.ModuleResolutionHost): Resolver {
  const projects = referencedBy(config);
  if (projects.length === 0) {
    return (specifier, importer) => ts.resolveModuleName(specifier, importer, config.options, host).resolvedModule;
  }
  const sources = sourcesByOutput(projects);
  const outputNames = new Set([...sources.keys()].map((path) => basename(path)));
  const settings = new Map(projects.flatMap(({ files, options }) => files.map((file) => [realPath(file), options])));
  // With no `directoryExists`, the compiler also looks in an output folder that is not there yet.
  const asIfBuilt: ts.ModuleResolutionHost = {
    fileExists: (path) => host.fileExists(path) || (outputNames.has(basename(path)) && sources.has(realPath(path))),
    readFile: (path) => host.readFile(path),
    realpath: realPath,
  };
  return (specifier, importer) => {
    const options = settings.get(resolve(importer)) ?? config.options;
    const found = ts.resolveModuleName(specifier, importer, options, asIfBuilt).resolvedModule;
    const source = found && sources.get(realPath(found.resolvedFileName));
    return source ? { resolvedFileName: source, extension: extname(source), isExternalLibraryImport: false } : found;
  };
}
