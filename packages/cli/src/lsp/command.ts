import { type Command, Option } from "commander";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("run the language server, over standard input and output")
    .option("--stdio", "changes nothing; editors pass it")
    // VS Code's client adds this, and vscode-languageserver reads it for itself.
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async () => {
      const { serve } = await import("@sd-logic/lsp");
      serve(process.stdin, process.stdout);
    });
}
