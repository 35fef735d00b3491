import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";

type Details = ConstructorParameters<typeof SdError>[1];

export const invalidLog = (reason: string, details?: Details): SdError =>
  new SdError(`Invalid_log: ${reason}`, details);

export const recordingFailed = (reason: string, details?: Details): SdError =>
  new SdError(`Recording_failed: ${reason}`, details);

const diskFailures = new WeakSet<object>();

/** A recording's failure that is the disk's doing, and not the program's. */
export function diskFailure(reason: string, details?: Details): SdError {
  const error = recordingFailed(reason, details);
  diskFailures.add(error);
  return error;
}

export const isDiskFailure = (error: unknown): error is SdError => diskFailures.has(Object(error));

/** A system error's text, less the call and the path that follow it. */
export const systemReason = (error: unknown): string => reasonOf(error).replace(/, [a-z]+( '.*')?$/s, "");

/** Runs `body`, then `cleanUp` whatever happens. If both throw, the body's error wins. */
export async function withCleanUp(body: () => Promise<void>, cleanUp: () => Promise<void>): Promise<void> {
  try {
    await body();
  } catch (error) {
    await cleanUp().catch(() => {});
    throw error;
  }
  await cleanUp();
}
