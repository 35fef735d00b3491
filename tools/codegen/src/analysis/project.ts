import { readFileSync, realpathSync, statSync } from "node:fs";
import { extname } from "node:path";
import { Project, type SourceFile, ts } from "ts-morph";
import { type Config, configFor } from "./config.js";
import { InputError, shown } from "./input-error.js";
import { checkerOf } from "./types.js";

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;
const DECLARATIONS = /\.d\.[cm]?ts$/;

/** A file's text, decoded as tsc does: by its byte-order mark, which is dropped, or else as UTF-8. */
export function readText(path: string): string {
  // `ts.sys` hides why a file cannot be read, so the second try is there to throw the reason.
  return ts.sys.readFile(path) ?? readFileSync(path, "utf8");
}

/** A project with no sources yet but the config's ambient declarations. Imports are loaded as they are met. */
export function createProject(config: Config): Project {
  const project = new Project({ compilerOptions: config.options });
  // On its own, ts-morph takes every file as UTF-8. It is left the failures, since it knows only its own errors.
  const host = project.getFileSystem();
  const fail = host.readFileSync.bind(host);
  host.readFileSync = (path) => ts.sys.readFile(path) ?? fail(path);
  host.readFile = async (path) => host.readFileSync(path);
  for (const file of config.files) if (DECLARATIONS.test(file)) project.addSourceFileAtPathIfExists(file);
  return project;
}

function demandSource(path: string): string {
  try {
    if (statSync(path).isDirectory()) throw new InputError(`${path} is a folder. Name a source file.`);
    if (!SOURCE.test(path)) throw new InputError(`${path} is not a TypeScript or JavaScript file.`);
    readText(path);
    // Imports resolve from where a file really is.
    return realpathSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(code === "ENOENT" ? `${path} does not exist.` : `cannot read ${path}: ${message}`);
  }
}

export interface OpenOptions {
  /** These take the place of the config's. */
  readonly options?: ts.CompilerOptions;
  /** Texts to read in place of files, which need not exist, by absolute path. */
  readonly standIns?: Readonly<Record<string, string>>;
}

function projectFor(config: Config, { options, standIns = {} }: OpenOptions): Project {
  const project = createProject({ ...config, options: { ...config.options, ...options } });
  for (const [path, text] of Object.entries(standIns)) project.createSourceFile(path, text, { overwrite: true });
  return project;
}

/** Opens files, in one project for each config. Throws an `InputError` for any that cannot be analysed. */
export function openFiles(paths: readonly string[], options: OpenOptions = {}): SourceFile[] {
  const projects = new Map<string | undefined, Project>();
  const files = paths.map(demandSource).map((path) => {
    const config = configFor(path);
    const project = projects.get(config.path) ?? projectFor(config, options);
    projects.set(config.path, project);
    return project.addSourceFileAtPath(path);
  });
  demandReadable(...files);
  return files;
}

export const openFile = (path: string, options?: OpenOptions): SourceFile =>
  openFiles([path], options)[0] as SourceFile;

/** The path of the module that `file` imports as `specifier`. */
function resolveImport(specifier: string, file: SourceFile): string | undefined {
  const project = file.getProject();
  const [options, host] = [project.getCompilerOptions(), project.getModuleResolutionHost()];
  return ts.resolveModuleName(specifier, file.getFilePath(), options, host).resolvedModule?.resolvedFileName;
}

function importsOf(file: SourceFile): ts.StringLiteral[] {
  // A file's imports are known only once the program is made, and that happens on demand.
  file.getProject().getProgram().compilerObject;
  return file.getImportStringLiterals().map(({ compilerNode }) => compilerNode);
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

function refuseAt(file: SourceFile, position: number, reason: string): never {
  const { line, character } = file.compilerNode.getLineAndCharacterOfPosition(position);
  throw new InputError(`${shown(file.getFilePath())}(${line + 1},${character + 1}): ${reason}`);
}

/** Whether nodes could go missing unnoticed without this module. Styles, images and untyped packages do no harm. */
function isNeeded({ text, parent }: ts.StringLiteral): boolean {
  if (ts.isImportDeclaration(parent) && !parent.importClause) return false;
  const isCode = SOURCE.test(text) || extname(text) === "";
  return /^sd-logic($|\/)/.test(text) || (isCode && (text.startsWith(".") || ts.isExportDeclaration(parent)));
}

function demandImports(file: SourceFile): void {
  for (const specifier of importsOf(file)) {
    if (!isNeeded(specifier) || resolveImport(specifier.text, file)) continue;
    // An ambient `declare module` has a symbol, but no file.
    if (checkerOf(file).getSymbolAtLocation(specifier)) continue;
    const advice = specifier.text.startsWith("sd-logic") ? " Install it in this project: npm install sd-logic" : "";
    refuseAt(file, specifier.getStart(), `cannot find the module ${JSON.stringify(specifier.text)}.${advice}`);
  }
}

/** Throws an `InputError` for a syntax error or a missing module in `files` or in the sources that they import. */
export function demandReadable(...files: SourceFile[]): void {
  for (const file of ownFiles(...files)) {
    const [fault] = file.getProject().getProgram().compilerObject.getSyntacticDiagnostics(file.compilerNode);
    if (fault) refuseAt(file, fault.start, `syntax error: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
    demandImports(file);
  }
}
