// The language server's side of the protocol. The compiler is loaded only once a document may need it.
import { setImmediate } from "node:timers/promises";
import {
  type ClientCapabilities,
  CodeActionKind,
  createConnection,
  type Diagnostic,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  ResponseError,
  StreamMessageWriter,
  TextDocuments,
  WorkspaceEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { fitActions, fitDiagnostics, offerTo, prefersMarkdown, REPAIR } from "./capabilities.js";
import { Lifecycle } from "./lifecycle.js";
import { mayUseLibrary } from "./relevance.js";
import type { Session } from "./session.js";

/** Diagnostics wait just long enough for the edits that have piled up to be read, and then answer them as one. */
const DEBOUNCE_MS = 4;

const WATCHED = "**/*.{ts,mts,cts,tsx,js,mjs,cjs,jsx,json}";

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const writer = new StreamMessageWriter(output);
  const lifecycle = new Lifecycle(writer);
  // A stream and a writer may be mixed, though the types say not. Given the stream, the library exits at its end.
  const connection = createConnection(input, writer as never, { messageStrategy: lifecycle });
  const documents = new TextDocuments(TextDocument);
  const served = new Set<string>();
  let loading: Promise<Session> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let client: ClientCapabilities = {};

  async function start(): Promise<Session> {
    const { Session } = await import("./session.js");
    const watchers = [{ globPattern: WATCHED }];
    const canWatch = client.workspace?.didChangeWatchedFiles?.dynamicRegistration && lifecycle.phase === "serving";
    // Should the editor refuse, changes on disk are still noticed at the next edit or save.
    if (canWatch) connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    return new Session(documents, (message) => connection.console.warn(message));
  }

  /** Asks the session, if there is need of one. A fault is logged and answered with `nothing`, so that the server lives on. */
  async function ask<T>(nothing: T, question: (session: Session) => T): Promise<T> {
    try {
      if (!loading && !documents.all().some(mayUseLibrary)) return nothing;
      loading ??= start();
      return question(await loading);
    } catch (error) {
      connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
      return nothing;
    }
  }

  function send(uri: string, diagnostics: Diagnostic[] | undefined): void {
    if (lifecycle.phase !== "serving") return;
    const version = documents.get(uri)?.version;
    // A file that the server has had nothing to do with hears nothing.
    const wasServed = served.delete(uri);
    if (diagnostics) served.add(uri);
    else if (!wasServed) return;
    void connection.sendDiagnostics({
      uri,
      ...(version !== undefined && { version }),
      diagnostics: fitDiagnostics(client, diagnostics ?? []),
    });
  }

  /** An edit may break a model in any open file, or in a closed one that imports it. A newer edit cuts this short. */
  async function publish(first: string | undefined): Promise<void> {
    const own = timer;
    const open = documents.keys().sort((a, b) => Number(b === first) - Number(a === first));
    const stale = new Set(served);
    const queue = new Map<string, string>(open.map((uri) => [uri, uri]));
    for (const [uri, through] of queue) {
      const found = await ask(undefined, (session) => session.diagnostics(uri, through));
      const isOpen = documents.get(uri) !== undefined;
      send(uri, isOpen || found?.length ? found : undefined);
      stale.delete(uri);
      const dependents = isOpen && found ? await ask([], (session) => session.dependents(uri)) : [];
      for (const other of dependents) if (!queue.has(other)) queue.set(other, uri);
      const toMend = found ? await ask([], (session) => session.filesToMend(uri, through)) : [];
      for (const other of toMend) if (!queue.has(other)) queue.set(other, through);
      await setImmediate();
      if (timer !== own) return;
    }
    for (const uri of stale) send(uri, undefined);
  }

  function changed(uri?: string): void {
    clearTimeout(timer);
    timer = setTimeout(publish, DEBOUNCE_MS, uri);
  }

  /** Files may have come or gone. */
  function rescan(): void {
    void loading?.then(
      (session) => session.rescan(),
      () => {},
    );
    changed();
  }

  connection.onInitialize(({ capabilities }) => {
    client = capabilities;
    lifecycle.phase = "serving";
    return { serverInfo: { name: "sd-logic" }, capabilities: offerTo(client) };
  });
  connection.onShutdown(() => {
    lifecycle.phase = "shut down";
    clearTimeout(timer);
    timer = undefined;
  });

  documents.onDidOpen(rescan);
  documents.onDidSave(rescan);
  documents.onDidChangeContent(({ document }) => changed(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    send(uri, undefined);
    rescan();
  });
  connection.onDidChangeWatchedFiles(rescan);

  connection.onCodeAction(({ textDocument: { uri }, range, context: { only } }) => {
    const isWanted = !only || only.includes(CodeActionKind.QuickFix) || only.includes(CodeActionKind.Empty);
    return isWanted ? ask([], (session) => fitActions(client, session.actions(uri, range))) : [];
  });
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== REPAIR || !WorkspaceEdit.is(edit))
      throw new ResponseError(ErrorCodes.InvalidParams, `The only command is ${REPAIR}, which takes an edit.`);
    await connection.workspace.applyEdit(edit);
  });
  connection.onHover(({ textDocument: { uri }, position }) =>
    ask(null, (session) => session.hover(uri, position, prefersMarkdown(client))),
  );
  for (const on of [connection.onDefinition, connection.onImplementation]) {
    on(({ textDocument: { uri }, position }) => ask(null, (session) => session.estimators(uri, position)));
  }

  documents.listen(connection);
  connection.listen();
}
