import { dirname, join, resolve } from "node:path";
import { ts } from "ts-morph";
import { InputError, shown } from "./input-error.js";

/** The compiler settings that a file is read with. */
export interface Config {
  /** The tsconfig.json, if there is one. */
  readonly path: string | undefined;
  readonly options: ts.CompilerOptions;
  /** The files that it includes. */
  readonly files: readonly string[];
  /** The paths of the configs that it refers to. */
  readonly references: readonly string[];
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
    references: (parsed.projectReferences ?? []).map((reference) => ts.resolveProjectReferencePath(reference)),
  };
}

/** `config`, or the first project that it refers to, if that includes `file`. */
function including(file: string, config: Config, seen = new Set<string>()): Config | undefined {
  if (config.files.includes(file)) return config;
  for (const path of config.references) {
    if (seen.has(path) || !ts.sys.fileExists(path)) continue;
    const found = including(file, readConfig(path), seen.add(path));
    if (found) return found;
  }
  return undefined;
}

/** The nearest file above `file` that has one of `names`. */
export function nearest(file: string, ...names: string[]): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  return names.map((name) => join(folder, name)).find(ts.sys.fileExists) ?? nearest(folder, ...names);
}

/** The settings for `file`: those of the nearest tsconfig.json or of a project that it refers to, else strict defaults. */
export function configFor(file: string): Config {
  const path = nearest(resolve(file), "tsconfig.json", "jsconfig.json");
  if (!path) return { path, options: optionsFrom({ strict: true }), files: [], references: [] };
  const config = readConfig(path);
  return including(resolve(file), config) ?? config;
}
