// Finds and reads the user's tsconfig.json, and the projects that it refers to.
import { resolve } from "node:path";
import { ts } from "ts-morph";
import { InputError, shown } from "./input-error.js";
import { nearest } from "./paths.js";

/** The compiler settings that a file is read with. */
export interface Config {
  /** The tsconfig.json, if there is one. */
  readonly path: string | undefined;
  readonly options: ts.CompilerOptions;
  /** The files that it includes. */
  readonly files: readonly string[];
  /** The paths of the configs that it refers to. */
  readonly references: readonly string[];
  /** The files that tsc would make of one of `files`. */
  outputsOf(file: string): readonly string[];
}

/** Unknown options and values may be those of a newer compiler, and an empty project still lends its settings. */
const HARMLESS = new Set([5023, 5025, 6046, 18002, 18003]);

/** The user's options, changed only so that any source can be read. */
function optionsFrom(given: ts.CompilerOptions): ts.CompilerOptions {
  const { Node16, NodeNext, Bundler } = ts.ModuleResolutionKind;
  const forNode = given.moduleResolution === undefined || [Node16, NodeNext].includes(given.moduleResolution);
  return {
    target: ts.ScriptTarget.ESNext,
    types: ["*"],
    ...given,
    // ts-morph does not tell ES modules from CommonJS by package.json, and this mode resolves the imports of both.
    module: ts.ModuleKind.Preserve,
    moduleResolution: Bundler,
    customConditions: [...(given.customConditions ?? []), ...(forNode ? ["node"] : [])],
    allowJs: true,
    checkJs: true,
    noCheck: false,
    noResolve: false,
    resolveJsonModule: true,
    skipLibCheck: true,
    noEmit: true,
  };
}

/** Reads a tsconfig.json and all that it extends. */
export function readConfig(path: string): Config {
  const refuse = ({ messageText, file }: ts.Diagnostic): never => {
    throw new InputError(`${shown(file?.fileName ?? path)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse };
  const parsed = ts.getParsedCommandLineOfConfigFile(resolve(path), undefined, host) as ts.ParsedCommandLine;
  const fault = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS.has(code));
  if (fault) refuse(fault);
  return {
    path: resolve(path),
    options: optionsFrom(parsed.options),
    files: parsed.fileNames.map((file) => resolve(file)),
    references: (parsed.projectReferences ?? []).map((reference) => resolve(ts.resolveProjectReferencePath(reference))),
    outputsOf: (file) => ts.getOutputFileNames(parsed, file.replaceAll("\\", "/"), false),
  };
}

/** The projects that `config` refers to, however indirectly. */
export function referencedBy(config: Config): Config[] {
  const found = new Map([[config.path, config]]);
  for (const { references } of found.values()) {
    for (const path of references) if (!found.has(path) && ts.sys.fileExists(path)) found.set(path, readConfig(path));
  }
  return [...found.values()].slice(1);
}

/** The settings for `file`: those of the nearest tsconfig.json or of a project that it refers to, else strict defaults. */
export function configFor(file: string): Config {
  const path = nearestConfig(resolve(file));
  if (!path) return { path, options: optionsFrom({ strict: true }), files: [], references: [], outputsOf: () => [] };
  const config = readConfig(path);
  const includes = ({ files }: Config): boolean => files.includes(resolve(file));
  return includes(config) ? config : (referencedBy(config).find(includes) ?? config);
}

export const nearestConfig = (file: string): string | undefined => nearest(file, "tsconfig.json", "jsconfig.json");
