// The language server's side of the protocol. The compiler is loaded only once a document may need it.
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { mayUseLibrary } from "./relevance.js";
import type { Session } from "./session.js";

/** Diagnostics wait this long for the next keystroke. */
const DEBOUNCE_MS = 50;

const WATCHED = "**/*.{ts,mts,cts,tsx,js,mjs,cjs,jsx,json}";

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const served = new Set<string>();
  let loading: Promise<Session> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let canWatch = false;
  let hasMarkdown = false;

  async function start(): Promise<Session> {
    const { Session } = await import("./session.js");
    const watchers = [{ globPattern: WATCHED }];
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

  async function publish(): Promise<void> {
    // An edit to one file may break a model in any other.
    for (const { uri } of documents.all()) {
      const found = await ask(undefined, (session) => session.diagnostics(uri));
      const version = documents.get(uri)?.version;
      if (version === undefined) continue;
      // A document that the server has never had to do with hears nothing.
      if (found) served.add(uri);
      if (found || served.delete(uri)) await connection.sendDiagnostics({ uri, version, diagnostics: found ?? [] });
    }
  }

  function changed(): void {
    clearTimeout(timer);
    timer = setTimeout(publish, DEBOUNCE_MS);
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
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
    hasMarkdown = capabilities.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
    return {
      serverInfo: { name: "sd-logic" },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
        hoverProvider: true,
        definitionProvider: true,
        implementationProvider: true,
      },
    };
  });

  documents.onDidOpen(rescan);
  documents.onDidSave(rescan);
  documents.onDidChangeContent(changed);
  documents.onDidClose(({ document: { uri } }) => {
    if (served.delete(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
    rescan();
  });
  connection.onDidChangeWatchedFiles(rescan);

  connection.onCodeAction(({ textDocument: { uri }, range, context: { only } }) => {
    const isWanted = !only || only.includes(CodeActionKind.QuickFix) || only.includes(CodeActionKind.Empty);
    return isWanted ? ask([], (session) => session.actions(uri, range)) : [];
  });
  connection.onHover(({ textDocument: { uri }, position }) =>
    ask(null, (session) => session.hover(uri, position, hasMarkdown)),
  );
  for (const on of [connection.onDefinition, connection.onImplementation]) {
    on(({ textDocument: { uri }, position }) => ask(null, (session) => session.estimators(uri, position)));
  }

  documents.listen(connection);
  connection.listen();
}
