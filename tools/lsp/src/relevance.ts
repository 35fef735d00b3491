// Tells, without the compiler, which documents may have to do with the library.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;

/** Where a file really is, or would be. Imports resolve from there. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** The path of a document, if it is one of the user's TypeScript or JavaScript files. */
export function sourcePath(uri: string): string | undefined {
  try {
    const path = realPath(fileURLToPath(uri));
    return SOURCE.test(path) && !/[\\/]node_modules[\\/]/.test(path) ? path : undefined;
  } catch {
    // Not a file's URI: an untitled buffer, or an old version from git.
    return undefined;
  }
}

export const namesLibrary = (text: string): boolean => /["']sd-logic["'/]/.test(text);

/** The manifest of the copy of the library that a file would import. */
export function installedFor(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const manifest = join(folder, "node_modules/sd-logic/package.json");
  return existsSync(manifest) ? manifest : installedFor(folder);
}

export function mayUseLibrary(document: TextDocument): boolean {
  const path = sourcePath(document.uri);
  return path !== undefined && (namesLibrary(document.getText()) || installedFor(path) !== undefined);
}
