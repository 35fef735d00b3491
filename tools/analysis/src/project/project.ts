// A ts-morph project, and the imports between its files.
import { readFileSync } from "node:fs";
import { Project, type ResolutionHost, type SourceFile, ts } from "ts-morph";
import { type Resolver, resolverFor } from "./module-resolver.js";
import type { Config } from "./tsconfig.js";

const DECLARATIONS = /\.d\.[cm]?ts$/;

const resolvers = new WeakMap<Project, Resolver>();

export const isLibrary = (specifier: string): boolean => /^sd-logic($|\/)/.test(specifier);

/** A file's text, decoded as tsc does: by its byte-order mark, which is dropped, or else as UTF-8. */
export function readText(path: string): string {
  // `ts.sys` hides why a file cannot be read, so the second try is there to throw the reason.
  return ts.sys.readFile(path) ?? readFileSync(path, "utf8");
}

/** A project with no sources yet but the config's ambient declarations. Imports are loaded as they are met. */
export function createProject(config: Config): Project {
  const resolutionHost = (): ResolutionHost => ({
    resolveModuleNames: (specifiers, importer) => specifiers.map((specifier) => resolver(specifier, importer)),
  });
  // The compiler's own resolution is cached, and so is kept wherever it will do.
  const project = new Project({
    compilerOptions: config.options,
    ...(config.references.length > 0 && { resolutionHost }),
  });
  const resolver: Resolver = resolverFor(config, project.getModuleResolutionHost());
  resolvers.set(project, resolver);
  // On its own, ts-morph takes every file as UTF-8. It is left the failures, since it knows only its own errors.
  const host = project.getFileSystem();
  const fail = host.readFileSync.bind(host);
  host.readFileSync = (path) => ts.sys.readFile(path) ?? fail(path);
  host.readFile = async (path) => host.readFileSync(path);
  for (const file of config.files) if (DECLARATIONS.test(file)) project.addSourceFileAtPathIfExists(file);
  return project;
}

/** The path of the module that `file` imports as `specifier`. */
export const resolveImport = (specifier: string, file: SourceFile): string | undefined =>
  resolvers.get(file.getProject())?.(specifier, file.getFilePath())?.resolvedFileName;

/** The module specifiers that are written in a file: of imports, exports, import types and calls of `require`. */
export const specifiersOf = (file: ts.SourceFile): ts.StringLiteralLike[] =>
  (file as ts.SourceFile & { imports?: ts.StringLiteralLike[] }).imports?.filter(({ pos }) => pos >= 0) ?? [];

export function importsOf(file: SourceFile): ts.StringLiteralLike[] {
  // A file's imports are known only once the program is made, and that happens on demand.
  file.getProject().getProgram().compilerObject;
  return specifiersOf(file.compilerNode);
}

/** `files` and all that they import, however indirectly, short of installed packages and declaration files. */
export function ownFiles(...files: SourceFile[]): SourceFile[] {
  const found = new Set(files);
  for (const file of found) {
    for (const { text } of importsOf(file)) {
      const path = resolveImport(text, file);
      const imported = path && file.getProject().getSourceFile(path);
      if (imported && !imported.isInNodeModules() && !imported.isDeclarationFile()) found.add(imported);
    }
  }
  return [...found];
}
