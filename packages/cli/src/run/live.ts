import { basename } from "node:path";
import { type Machine, SdError } from "sd-logic";
import type { Live } from "sd-logic/live";
import { BadCall } from "../output/exit.js";

export interface LiveFlags {
  /** A port, or `true` for any. */
  readonly live?: number | true;
  readonly host?: string;
}

/** Starts the live view, if the flags ask for it, and prints its address. */
export async function serveLive(machine: Machine, file: string, { live, host }: LiveFlags): Promise<Live | undefined> {
  if (live === undefined) {
    if (host !== undefined) throw new BadCall("--host needs --live.");
    return undefined;
  }
  const { startLive } = await import("sd-logic/live");
  const options = { port: live === true ? 0 : live, host, title: basename(file) };
  const served = await startLive(machine, options).catch((error: unknown) => {
    throw error instanceof SdError ? new BadCall(error.message.replace(/^\w+: /, "")) : error;
  });
  console.error(`Live at ${served.url}`);
  if (host === "0.0.0.0" || host === "::")
    console.error("On another computer, put this one's name or address in place of 127.0.0.1.");
  return served;
}
