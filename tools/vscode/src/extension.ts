// The manifest keeps all of this from running in a workspace that is not trusted.
import { commands, type ExtensionContext, type Uri, window, workspace } from "vscode";
import { showGraph } from "./graph.js";
import { Servers } from "./servers.js";

let running: Servers | undefined;

export function activate({ subscriptions }: ExtensionContext): void {
  const output = window.createOutputChannel("sd-logic", { log: true });
  const servers = new Servers(output);
  running = servers;
  const review = (): void => servers.review();
  // An install ends by writing its lock file.
  const locks = workspace.createFileSystemWatcher("**/{package-lock.json,pnpm-lock.yaml,yarn.lock,bun.lock}");
  subscriptions.push(
    output,
    locks,
    locks.onDidCreate(review),
    locks.onDidChange(review),
    workspace.onDidOpenTextDocument(review),
    workspace.onDidSaveTextDocument(review),
    workspace.onDidChangeWorkspaceFolders(review),
    window.onDidChangeActiveTextEditor(review),
    commands.registerCommand("sd-logic.restart", () => servers.stop().then(review)),
    commands.registerCommand("sd-logic.showGraph", async (uri?: Uri) =>
      showGraph(uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document),
    ),
  );
  review();
}

export const deactivate = (): Promise<void> | undefined => running?.stop();
