// A small editor for the tests and the benchmark: it drives a language server over stdio. It is not published.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type MessageConnection } from "vscode-jsonrpc/node";
import type { Diagnostic, InitializeResult, Position, PublishDiagnosticsParams } from "vscode-languageserver";

export const uriOf = (path: string): string => pathToFileURL(path).href;

/** The position of the first `needle` in `text`, or of a `|` within it. */
export function positionOf(text: string, needle: string): Position {
  const found = text.indexOf(needle.replace("|", ""));
  if (found < 0) throw new Error(`${needle} is not in the text.`);
  const lines = text.slice(0, found + Math.max(0, needle.indexOf("|"))).split(/\r\n|\n|\r/);
  return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

/** What a present-day editor declares. */
const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { relatedInformation: true, versionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } }, isPreferredSupport: true },
  },
};

export class Client {
  /** The server's requests. */
  readonly asked: { method: string; params: unknown }[] = [];
  /** What the server has logged as errors. */
  readonly errors: string[] = [];
  readonly connection: MessageConnection;
  private readonly exited: Promise<unknown[]>;
  private readonly listeners = new Set<(published: PublishDiagnosticsParams) => void>();
  private version = 0;

  /** Starts Node.js with `args`. */
  constructor(
    args: readonly string[],
    private readonly root: string,
  ) {
    const server = spawn(process.execPath, args, { cwd: root, stdio: ["pipe", "pipe", "inherit"] });
    this.exited = once(server, "exit");
    this.connection = createMessageConnection(server.stdout, server.stdin);
    this.connection.onClose(() => this.connection.dispose());
    this.connection.onRequest((method, params) => {
      this.asked.push({ method, params });
      return method === "workspace/configuration" ? [] : null;
    });
    this.connection.onNotification("window/logMessage", ({ type, message }: { type: number; message: string }) => {
      if (type === 1) this.errors.push(message);
    });
    this.connection.onNotification("textDocument/publishDiagnostics", (published: PublishDiagnosticsParams) => {
      for (const listener of this.listeners) listener(published);
    });
    this.connection.listen();
  }

  async initialize(capabilities: object = CAPABILITIES): Promise<InitializeResult> {
    const params = { processId: process.pid, rootUri: uriOf(this.root), capabilities };
    const result = await this.connection.sendRequest<InitializeResult>("initialize", params);
    await this.connection.sendNotification("initialized", {});
    return result;
  }

  open(uri: string, text: string, languageId = "typescript"): Promise<void> {
    const textDocument = { uri, languageId, version: ++this.version, text };
    return this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  change(uri: string, text: string): Promise<void> {
    const textDocument = { uri, version: ++this.version };
    return this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  close(uri: string): Promise<void> {
    return this.connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
  }

  /** Does `act`, and resolves to the next diagnostics of `uri` that are `wanted`. */
  async diagnosticsAfter(
    uri: string,
    act: () => unknown,
    wanted: (published: PublishDiagnosticsParams) => boolean = () => true,
  ): Promise<Diagnostic[]> {
    const next = new Promise<Diagnostic[]>((resolve) => {
      const listener = (published: PublishDiagnosticsParams): void => {
        if (published.uri !== uri || !wanted(published)) return;
        this.listeners.delete(listener);
        resolve(published.diagnostics);
      };
      this.listeners.add(listener);
    });
    await act();
    return Promise.race([next, this.exited.then(() => Promise.reject(new Error("The server has exited.")))]);
  }

  /** Opens or changes a document, and resolves to the diagnostics of that very text. */
  diagnose(how: "open" | "change", uri: string, text: string): Promise<Diagnostic[]> {
    const version = this.version + 1;
    return this.diagnosticsAfter(
      uri,
      () => this[how](uri, text),
      (published) => published.version === version,
    );
  }

  /** Asks for `textDocument/${what}` at a position. */
  ask<Answer>(what: string, uri: string, position: Position): Promise<Answer> {
    const place =
      what === "codeAction"
        ? { range: { start: position, end: position }, context: { diagnostics: [] } }
        : { position };
    return this.connection.sendRequest(`textDocument/${what}`, { textDocument: { uri }, ...place });
  }

  /** Shuts the server down, and resolves to its exit status. */
  async stop(): Promise<unknown> {
    await this.connection.sendRequest("shutdown");
    return this.exit();
  }

  async exit(): Promise<unknown> {
    await this.connection.sendNotification("exit");
    return (await this.exited)[0];
  }
}
