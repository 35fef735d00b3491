import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";

type Details = ConstructorParameters<typeof SdError>[1];

export const invalidLog = (reason: string, details?: Details): SdError =>
  new SdError(`Invalid_log: ${reason}`, details);

export const recordingFailed = (reason: string, details?: Details): SdError =>
  new SdError(`Recording_failed: ${reason}` as never, details);

/** A system error's text, less the call and the path that follow it. */
export const systemReason = (error: unknown): string => reasonOf(error).replace(/, [a-z]+( '.*')?$/s, "");
