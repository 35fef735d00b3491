// Tells, without the compiler, which documents may have to do with the library.
import { fileURLToPath } from "node:url";
import { isSourcePath, nearest, realPath } from "@sd-logic/analysis/paths";
import type { TextDocument } from "vscode-languageserver-textdocument";

/** The path of a document, if it is one of the user's TypeScript or JavaScript files. */
export function sourcePath(uri: string): string | undefined {
  try {
    const path = realPath(fileURLToPath(uri));
    return isSourcePath(path) && !/[\\/]node_modules[\\/]/.test(path) ? path : undefined;
  } catch {
    // Not a file's URI: an untitled buffer, or an old version from git.
    return undefined;
  }
}

export const namesLibrary = (text: string): boolean => /["']sd-logic["'/]/.test(text);

/** The manifest of the copy of the library that a file would import. */
export const installedFor = (path: string): string | undefined => nearest(path, "node_modules/sd-logic/package.json");

export function mayUseLibrary(document: TextDocument): boolean {
  const path = sourcePath(document.uri);
  return path !== undefined && (namesLibrary(document.getText()) || installedFor(path) !== undefined);
}
