// The protocol's order: `initialize` once, then work, then `shutdown`. vscode-languageserver does not enforce it.
import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  ResponseError,
} from "vscode-languageserver/node";

export class Lifecycle implements MessageStrategy {
  phase: "new" | "serving" | "shut down" = "new";

  constructor(private readonly writer: MessageWriter) {}

  /** A request that is out of order gets an error, and a notification is dropped. */
  readonly handleMessage: MessageStrategy["handleMessage"] = (message, next) => {
    const refusal =
      Message.isRequest(message) || Message.isNotification(message) ? this.refusalOf(message.method) : undefined;
    if (!refusal) return next(message);
    if (!Message.isRequest(message)) return undefined;
    const response = { jsonrpc: "2.0", id: message.id, error: refusal.toJson() };
    return this.writer.write(response);
  };

  private refusalOf(method: string): ResponseError | undefined {
    const { InvalidRequest, ServerNotInitialized } = ErrorCodes;
    if (method === "exit") return undefined;
    if (this.phase === "shut down") return new ResponseError(InvalidRequest, "The server has been shut down.");
    if (method === "initialize")
      return this.phase === "new" ? undefined : new ResponseError(InvalidRequest, "The server is already initialized.");
    return this.phase === "new" ? new ResponseError(ServerNotInitialized, "Send initialize first.") : undefined;
  }
}
