// One language server for each installed copy of sd-logic.
import { commands, type LogOutputChannel, type TextDocument, window, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { adviceFor, commandFor, isServed, LANGUAGES, namesLibrary } from "./install.js";

function clientOf(command: string, outputChannel: LogOutputChannel): LanguageClient {
  // Projects may lie within each other, which no selector can express.
  const own = new WeakSet<TextDocument>();
  return new LanguageClient(
    "sd-logic",
    { module: command, args: ["lsp"], transport: TransportKind.stdio },
    {
      documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
      outputChannel,
      middleware: {
        async didOpen(document, next) {
          if (!isServed(document) || commandFor(document) !== command) return;
          own.add(document);
          await next(document);
        },
        didChange: async (event, next) => (own.has(event.document) ? next(event) : undefined),
        didSave: async (document, next) => (own.has(document) ? next(document) : undefined),
        didClose: async (document, next) => (own.delete(document) ? next(document) : undefined),
      },
    },
  );
}

export class Servers {
  /** By the script that each runs. */
  private readonly clients = new Map<string, LanguageClient>();
  private readonly advised = new Set<string>();

  constructor(private readonly output: LogOutputChannel) {}

  /** Starts the servers that the open documents lack, or says once why it cannot. */
  review(): void {
    const documents = workspace.textDocuments.filter(isServed);
    for (const document of documents) {
      const command = commandFor(document);
      if (command) this.start(command);
      else if (namesLibrary(document)) this.advise(adviceFor(document));
    }
    // These get the graph's button.
    const paths = documents.filter(namesLibrary).map(({ uri }) => uri.fsPath);
    void commands.executeCommand("setContext", "sd-logic.files", paths);
  }

  async stop(): Promise<void> {
    const clients = [...this.clients.values()];
    this.clients.clear();
    this.advised.clear();
    await Promise.allSettled(clients.map((client) => client.dispose()));
  }

  private start(command: string): void {
    if (this.clients.has(command)) return;
    const client = clientOf(command, this.output);
    this.clients.set(command, client);
    // The client itself tells the user of a failure.
    client.start().catch(() => {});
  }

  private advise(advice: string): void {
    if (this.advised.has(advice)) return;
    this.advised.add(advice);
    void window.showWarningMessage(advice);
  }
}
