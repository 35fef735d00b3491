// Questions about paths. The language server asks them before it loads the compiler, so this does not import that.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

export const isSourcePath = (path: string): boolean => /\.([cm]?[jt]s|[jt]sx)$/.test(path);

/** Where a file really is, or would be, with links resolved. Imports resolve from there. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** The nearest path above `file` that ends in one of `names`. */
export function nearest(file: string, ...names: string[]): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  return names.map((name) => join(folder, name)).find(existsSync) ?? nearest(folder, ...names);
}
