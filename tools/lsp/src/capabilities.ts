// Fits what the server offers and sends to what the editor has said that it understands.
import {
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  type Command,
  type Diagnostic,
  MarkupKind,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";

/** The command that applies a repair, in an editor that takes no edit within an action. Its argument is the edit. */
export const REPAIR = "sd-logic.repair";

/** A command is of use only if the server may then send the edit. */
const actionForm = ({ textDocument, workspace }: ClientCapabilities): "literal" | "command" | undefined =>
  textDocument?.codeAction?.codeActionLiteralSupport ? "literal" : workspace?.applyEdit ? "command" : undefined;

export function offerTo(client: ClientCapabilities): ServerCapabilities {
  const form = actionForm(client);
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    definitionProvider: true,
    implementationProvider: true,
    ...(form === "literal" && { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } }),
    ...(form === "command" && { codeActionProvider: true, executeCommandProvider: { commands: [REPAIR] } }),
  };
}

/** The editor lists its formats in the order that it prefers. */
export const prefersMarkdown = ({ textDocument }: ClientCapabilities): boolean =>
  textDocument?.hover?.contentFormat?.find(MarkupKind.is) === MarkupKind.Markdown;

export function fitDiagnostics({ textDocument }: ClientCapabilities, diagnostics: Diagnostic[]): Diagnostic[] {
  if (textDocument?.publishDiagnostics?.relatedInformation) return diagnostics;
  return diagnostics.map(({ relatedInformation: _, ...rest }) => rest);
}

export function fitActions(client: ClientCapabilities, actions: CodeAction[]): (CodeAction | Command)[] {
  const form = actionForm(client);
  if (!form) return [];
  if (form === "command") return actions.map(({ title, edit }) => ({ title, command: REPAIR, arguments: [edit] }));
  return actions.map(({ isPreferred = false, diagnostics = [], ...rest }) => ({
    ...rest,
    diagnostics: fitDiagnostics(client, diagnostics),
    ...(client.textDocument?.codeAction?.isPreferredSupport && { isPreferred }),
  }));
}
