// Checks of the ticks that a user asks for.
import { demand, demandWhole } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { invalidLog } from "../errors.js";
import type { LogHeader } from "../format/header.js";
import type { LogEnd, TickRange } from "./log-reader.js";

export function demandRange({ from, to }: TickRange): void {
  if (from !== undefined) demandWhole(from, "from");
  if (to !== undefined) demandWhole(to, "to");
  demand((to ?? Infinity) >= (from ?? 0), "to", `no less than from, which is ${from}`, to);
}

interface Extent {
  readonly path: string;
  readonly header: LogHeader;
  end?(): Promise<LogEnd>;
}

/** Refuses a range that begins outside the log, or ends before it. */
export async function demandWithin(log: Extent, { from, to }: TickRange): Promise<void> {
  const { firstTick } = log.header;
  const tick = from ?? Math.min(to ?? firstTick, firstTick);
  if (tick === firstTick) return;
  const end = await log.end?.();
  const last = end ? end.ticks - (end.failure ? 0 : 1) : Infinity;
  if (tick > firstTick && tick <= last) return;
  const held = last < firstTick ? "no ticks" : `ticks ${firstTick} to ${last}`;
  if (end?.damage && tick > last) throw invalidLog(end.damage, { tick });
  throw new SdError(`Invalid_argument: ${log.path} has no tick ${tick}. It holds ${held}.`, { tick });
}
