// The panel that shows what `sd-logic graph` draws.
import { execFile } from "node:child_process";
import { basename, dirname } from "node:path";
import { ProgressLocation, type TextDocument, ViewColumn, type WebviewPanel, window, workspace } from "vscode";
import { type Drawing, pageOf } from "./graph-page.js";
import { adviceFor, commandFor, isServed } from "./install.js";

interface Subject {
  readonly command: string;
  readonly path: string;
  readonly model?: string;
}

function run({ command, path, model }: Subject, format: string, signal?: AbortSignal): Promise<Drawing> {
  const args = [command, "graph", "--format", format, ...(model ? ["--model", model] : []), "--", basename(path)];
  // The editor's own program can serve as Node.js.
  const options = {
    cwd: dirname(path),
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
    maxBuffer: 2 ** 28,
    signal,
  };
  return new Promise((resolve) => {
    // A miswired model is drawn too, with status 1.
    execFile(process.execPath, args, options, (error, output, notes) =>
      resolve({ output, notes: notes || (error?.message ?? "") }),
    );
  });
}

/** The project's sd-logic may be from before `graph` could write a page. Then it draws a plain picture. */
async function draw(subject: Subject, signal?: AbortSignal): Promise<Drawing> {
  const drawing = await run(subject, "html", signal);
  return drawing.notes.includes("'html' is invalid") ? run(subject, "svg", signal) : drawing;
}

function open(subject: Subject, first: Drawing): WebviewPanel {
  const title = `Graph of ${subject.model ?? basename(subject.path)}`;
  const panel = window.createWebviewPanel(
    "sd-logic.graph",
    title,
    { viewColumn: ViewColumn.Beside, preserveFocus: true },
    { localResourceRoots: [], enableScripts: true },
  );
  panel.webview.html = pageOf(first);
  let drawing: AbortController | undefined;
  // Any source may hold a node of the model.
  const saves = workspace.onDidSaveTextDocument(async (saved) => {
    if (!isServed(saved)) return;
    drawing?.abort();
    drawing = new AbortController();
    const { signal } = drawing;
    const next = await draw(subject, signal);
    if (!signal.aborted) panel.webview.html = pageOf(next);
  });
  panel.onDidDispose(() => {
    saves.dispose();
    drawing?.abort();
  });
  return panel;
}

/** Draws the document's model, or the one that the user picks from several. */
async function firstDrawing(subject: Subject): Promise<{ subject: Subject; drawing: Drawing } | undefined> {
  const drawing = await window.withProgress({ location: ProgressLocation.Window, title: "Drawing the graph" }, () =>
    draw(subject),
  );
  const names = /exports several models \((.*)\)\. Choose/.exec(drawing.notes)?.[1]?.split(", ");
  if (!names) return { subject, drawing };
  const model = await window.showQuickPick(names, { placeHolder: "The model to draw" });
  return model === undefined ? undefined : firstDrawing({ ...subject, model });
}

const panels = new Map<string, WebviewPanel>();

export async function showGraph(document: TextDocument | undefined): Promise<void> {
  if (!document || !isServed(document))
    return void window.showWarningMessage("Open the file that exports the model, in a folder of the workspace.");
  const command = commandFor(document);
  if (!command) return void window.showWarningMessage(adviceFor(document));
  const found = await firstDrawing({ command, path: document.uri.fsPath });
  if (!found) return;
  const key = JSON.stringify(found.subject);
  panels.get(key)?.dispose();
  const panel = open(found.subject, found.drawing);
  panels.set(key, panel);
  panel.onDidDispose(() => panels.delete(key));
}
