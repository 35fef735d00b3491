// Which files `sd-logic check` looks at.
import { join } from "node:path";
import { type Project, type SourceFile, ts } from "ts-morph";
import { type Config, configFor, nearest, readConfig } from "../analysis/config.js";
import { exportsOf } from "../analysis/exports.js";
import { InputError } from "../analysis/input-error.js";
import { openFiles, ownFiles } from "../analysis/project.js";
import { listsOf } from "./diagnose.js";
import { distinct } from "./problem.js";
import { addReadable, projectFiles, sourcesIn, usageOf } from "./sources.js";
import { specsIn } from "./spec.js";

/** The files of a project and of those that it refers to. */
function filesOf(config: Config, seen = new Set([config.path])): string[] {
  const references = config.references.filter((path) => ts.sys.fileExists(path) && seen.size < seen.add(path).size);
  return [...config.files, ...references.flatMap((path) => filesOf(readConfig(path), seen))];
}

/** The sources of the project in `folder`: those of the nearest tsconfig.json that lie in it, or else all. */
function pathsIn(folder: string): string[] {
  const config = nearest(join(folder, "any"), "tsconfig.json", "jsconfig.json");
  if (!config) return sourcesIn(folder);
  const files = filesOf(readConfig(config)).filter((path) => !path.endsWith(".json"));
  const isOwn = join(config, "..") === folder;
  return isOwn ? files : files.filter((path) => path.startsWith(join(folder, "/")));
}

function hasNodes(file: SourceFile): boolean {
  if (listsOf(file).length > 0 || specsIn(file).length > 0) return true;
  const { nodes, unseen } = exportsOf(file);
  return nodes.length + unseen.length > 0;
}

/**
 * Opens `paths`, or the project in the working folder if there are none. Gives those of them, and of the files
 * that they import, that use the library. Throws an `InputError` if they cannot be read or hold no nodes.
 */
export function openTargets(paths: readonly string[]): SourceFile[] {
  const named = openFiles(paths.length > 0 ? paths : pathsIn(process.cwd()));
  // A repair may import from any file of the project.
  for (const file of distinct(named, (file): Project => file.getProject())) {
    const path = file.getFilePath();
    addReadable(file.getProject(), projectFiles(configFor(path), path));
  }
  const files = ownFiles(...named).filter((file) => usageOf(file.getProject()).files.includes(file));
  if (files.some(hasNodes)) return distinct(files, (file) => file.getFilePath());
  throw new InputError(
    paths.length === 0
      ? `no source file in ${process.cwd()} has nodes or a model. Name a file, or run this in a project that uses sd-logic.`
      : `${paths.join(", ")} ${paths.length === 1 ? "has" : "have"} no nodes and no model to check.`,
  );
}
