import { basename } from "node:path";
import { type Machine, SdError } from "sd-logic";
import type { Live } from "sd-logic/live";
import { BadCall } from "../output/exit.js";

export interface LiveFlags {
  /** A port, or `true` for any. */
  readonly live?: number | true;
  readonly host?: string;
}

/**
 * The function that starts the live view and prints its address, if the flags ask for one. Get it before the model
 * loads, since a project's path aliases apply to every import after that.
 */
export async function liveServer(
  file: string,
  { live, host }: LiveFlags,
): Promise<((machine: Machine) => Promise<Live>) | undefined> {
  if (live === undefined) {
    if (host !== undefined) throw new BadCall("--host needs --live.");
    return undefined;
  }
  const { startLive } = await import("sd-logic/live");
  const options = { port: live === true ? 0 : live, host, title: basename(file) };
  return async (machine) => {
    const served = await startLive(machine, options).catch((error: unknown) => {
      throw error instanceof SdError ? new BadCall(error.message.replace(/^\w+: /, "")) : error;
    });
    console.error(`Live at ${served.url}`);
    if (host === "0.0.0.0" || host === "::")
      console.error("On another computer, put this one's name or address in place of 127.0.0.1.");
    return served;
  };
}
