// How a command that runs the user's code ends.
import { inspect } from "node:util";
import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { BadCall, EXIT } from "./exit.js";
import { insistOnSignals } from "./interrupt.js";

/** The frames of sd-logic, of its generated tick and of Node.js, which only bury the user's. */
const FOREIGN_FRAME =
  /^\s+at .*([\\/]dist[\\/]((cli|loader)[\\/][^\\/]+|index|log|verify)\.c?js:|[\\/]node_modules[\\/](commander|tsx)[\\/]|[( ]node:|eval at |<anonymous>\)$)/;

const framesOf = (error: Error): string[] =>
  (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line) && !FOREIGN_FRAME.test(line));

/** An error's message, then where in the user's code it began. */
export function explain(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === "string" ? error : inspect(error);
  const headline =
    error.message || reasonOf(error) === error.name ? String(error) : `${error.name}: ${reasonOf(error)}`;
  if (!(error instanceof SdError)) return [headline, ...framesOf(error)].join("\n");
  return [error.message, ...framesOf(error.cause instanceof Error ? error.cause : error)].join("\n");
}

export const warn = (message: string): void => console.error(`warning: ${message}`);

export const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** Prints what went wrong and sets the exit status. */
export function report(error: unknown): void {
  const code = error instanceof SdError ? error.code : undefined;
  const blamesFiles = error instanceof BadCall || code === "Invalid_log" || code === "Recording_failed";
  console.error(`error: ${blamesFiles ? (error as Error).message : explain(error)}`);
  process.exitCode = blamesFiles || code === "Invalid_argument" ? EXIT.badCall : EXIT.problems;
}

const flushed = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((resolve) => stream.write("", resolve));

/** Runs a command, then exits, though the user's file may have left a socket or a timer open. */
export async function runToExit(command: () => Promise<void>, settled?: () => void): Promise<never> {
  insistOnSignals();
  // Node.js would exit in silence, with status 13.
  const stalled = new Promise<never>((_, reject) =>
    process.on("beforeExit", () => {
      // A run that waits for a task hears this too. It names the task, and goes on.
      if (process.listeners("beforeExit").some((listener) => "~goesOn" in listener)) return;
      reject("the model's file or a hook awaits something that can never happen.");
    }),
  );
  await Promise.race([command(), stalled]).catch(report);
  settled?.();
  await Promise.all([process.stdout, process.stderr].map(flushed));
  process.exit();
}
