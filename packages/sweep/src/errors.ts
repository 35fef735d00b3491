// The refusals and warnings of sweeps, searches and shrinking.
import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";

/** Why a sweep cannot begin or go on. An option's name stands in backticks, so that the command can spell it as a flag. */
export const refusal = (reason: string): SdError => new SdError(`Invalid_argument: ${reason}`);

const unloaded = new WeakSet<object>();

/** A refusal that is the model's file's doing, whatever was asked of it. */
export function loadFailure(reason: string): SdError {
  const error = refusal(reason);
  unloaded.add(error);
  return error;
}

export const isLoadFailure = (error: unknown): boolean => unloaded.has(Object(error));

/** An error's message, less the code of a refusal. */
export const reasonFor = (error: unknown): string =>
  (typeof error === "string" ? error : reasonOf(error)).replace(/^Invalid_argument: /, "");

/** Runs a step of writing `path`, and names the file if the system refuses. */
export function writing<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? refusal(`cannot write ${path}: ${error.message}`) : error;
  }
}

/** The most warnings that cases give, since each of a million may have its own. */
const MAX_WARNINGS = 50;

/** Passes each warning on once, up to a limit. */
export function onceEach(warn: (message: string) => void): (message: string) => void {
  const warned = new Set<string>();
  return (message) => {
    if (warned.has(message) || warned.size > MAX_WARNINGS) return;
    warn(warned.add(message).size > MAX_WARNINGS ? "further warnings are left out." : message);
  };
}
