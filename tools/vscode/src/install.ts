// Finds the copy of sd-logic that a document would import.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { type TextDocument, workspace } from "vscode";

export const LANGUAGES: readonly string[] = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

/** Trust covers only the workspace's folders, so nothing is run for a file outside them. */
export const isServed = ({ uri, languageId }: TextDocument): boolean =>
  uri.scheme === "file" &&
  LANGUAGES.includes(languageId) &&
  !uri.path.includes("/node_modules/") &&
  workspace.getWorkspaceFolder(uri) !== undefined;

export const namesLibrary = (document: TextDocument): boolean =>
  /\b(?:from|import|require)\s*\(?\s*["']sd-logic["'/]/.test(document.getText());

/** The path of `name` in the nearest folder above `file` that has it. */
function nearest(file: string, name: string): string | undefined {
  const dir = dirname(file);
  if (dir === file) return undefined;
  return existsSync(join(dir, name)) ? join(dir, name) : nearest(dir, name);
}

/** The script of the `sd-logic` command, or `undefined` if there is none, or npm is still writing it. */
export function commandFor({ uri }: TextDocument): string | undefined {
  const manifest = nearest(uri.fsPath, "node_modules/sd-logic/package.json");
  try {
    return (
      manifest && realpathSync(join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin["sd-logic"]))
    );
  } catch {
    return undefined;
  }
}

/** What to do about a document that has no command. */
export function adviceFor({ uri }: TextDocument): string {
  const folder = dirname(nearest(uri.fsPath, "package.json") ?? uri.fsPath);
  // A notification makes a link of "[text](address)", and a folder may have such a name.
  return `sd-logic is not installed. Run "npm install sd-logic" in ${folder.replaceAll("](", "] (")}.`;
}
