// Which files `sd-logic check` looks at.
import { join, resolve } from "node:path";
import { type Project, type SourceFile, ts } from "ts-morph";
import { exportsOf } from "../declarations/exports.js";
import { specsIn } from "../declarations/spec.js";
import { InputError } from "../project/input-error.js";
import { openFiles } from "../project/open-files.js";
import { isSourcePath } from "../project/paths.js";
import { ownFiles } from "../project/project.js";
import { addReadable, projectFiles, sourcesIn, usageOf } from "../project/source-files.js";
import { configFor, nearestConfig, readConfig, referencedBy } from "../project/tsconfig.js";
import { listsOf } from "./file-problems.js";
import { distinct } from "./problem.js";

/** The sources of the project in `folder`: those of the nearest tsconfig.json that lie in it, or else all. */
function pathsIn(folder: string): string[] {
  const path = nearestConfig(join(folder, "any"));
  if (!path) return sourcesIn(folder);
  const config = readConfig(path);
  const files = [config, ...referencedBy(config)].flatMap((project) => project.files).filter(isSourcePath);
  const within = join(path, "..") === folder ? files : files.filter((file) => file.startsWith(join(folder, "/")));
  return within.length > 0 ? within : sourcesIn(folder);
}

function hasNodes(file: SourceFile): boolean {
  if (listsOf(file).length > 0 || specsIn(file).length > 0) return true;
  const { nodes, unseen } = exportsOf(file);
  return nodes.length + unseen.length > 0;
}

/**
 * Opens files and folders, by default the working folder. Gives those of their sources, and of the files that these
 * import, that use the library. Throws an `InputError` if they cannot be read or hold no nodes.
 */
export function openTargets(paths: readonly string[]): SourceFile[] {
  const given = paths.length > 0 ? paths : [process.cwd()];
  const named = openFiles(given.flatMap((path) => (ts.sys.directoryExists(path) ? pathsIn(resolve(path)) : path)));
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
