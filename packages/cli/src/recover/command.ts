import type { Command } from "commander";
import type { RecoverFlags } from "./recover.js";

export function register(program: Command): void {
  program
    .command("recover")
    .description("rewrite a cut or damaged log as an indexed file")
    .argument("<log>", "the MCAP file of a recorded run")
    .option("--out <file>", "write here, and leave the log as it is")
    .option("--force", "let --out overwrite an existing file")
    .action(async (log: string, flags: RecoverFlags) => (await import("./recover.js")).recover(log, flags));
}
