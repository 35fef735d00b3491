// Opens the files that a command is given.
import { realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Project, SourceFile, ts } from "ts-morph";
import { InputError } from "./input-error.js";
import { isSourcePath } from "./paths.js";
import { createProject, readText } from "./project.js";
import { demandReadable } from "./syntax-errors.js";
import { type Config, configFor } from "./tsconfig.js";

function demandSource(path: string): string {
  try {
    if (statSync(path).isDirectory()) throw new InputError(`${path} is a folder. Name a source file.`);
    if (!isSourcePath(path)) throw new InputError(`${path} is not a TypeScript or JavaScript file.`);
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
  const configs = new Map<string, Config>();
  const files = paths.map(demandSource).map((path) => {
    // Reading a config lists all its files, so it is not done again for each of them.
    const known = configs.get(dirname(path));
    const config = known?.files.includes(path) ? known : configFor(path);
    configs.set(dirname(path), config);
    const project = projects.get(config.path) ?? projectFor(config, options);
    projects.set(config.path, project);
    return project.addSourceFileAtPath(path);
  });
  demandReadable(...files);
  return files;
}

export const openFile = (path: string, options?: OpenOptions): SourceFile =>
  openFiles([path], options)[0] as SourceFile;
