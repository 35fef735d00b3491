// The standard output, whose writes may fail as any file's do.
import { fstatSync, writeFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { EXIT } from "./exit.js";

let failure: unknown;

/** From now on, a write that fails is reported once, and the exit status says so whatever the command found. */
export function guardStdout(): void {
  const { stdout } = process;
  // Node.js drops the rest of a write that a file takes only in part, as a disk does when it fills.
  if (fstatSync(stdout.fd).isFile())
    stdout._write = (chunk: Buffer, _, done) => {
      try {
        writeFileSync(stdout.fd, chunk);
      } catch (error) {
        return done(error as Error);
      }
      done();
    };
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    const isFirst = failure === undefined;
    failure = error;
    // A reader such as `head` has seen enough.
    if (!isFirst || error.code === "EPIPE") return;
    console.error(`error: cannot write to the standard output: ${error.message}`);
    process.on("exit", () => {
      process.exitCode = EXIT.badCall;
    });
  });
}

/** Writes as fast as the reader takes it, and stops if a write fails. */
export async function print(texts: AsyncIterable<string>): Promise<void> {
  try {
    await pipeline(texts, process.stdout, { end: false });
  } catch (error) {
    if (error !== failure) throw error;
  }
}
