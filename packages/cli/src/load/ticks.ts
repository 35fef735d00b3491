// Which ticks a log holds.
import type { LogReader } from "@sd-logic/log/internal";
import { BadCall } from "../output/exit.js";

/** The last tick, which may be one that failed. */
export async function lastTick(log: LogReader): Promise<number> {
  const { ticks, failure } = await log.end();
  return failure ? ticks : ticks - 1;
}

/** `asked` is the tick as the user gave it. */
export async function noSuchTick(log: LogReader, asked: string | number): Promise<BadCall> {
  const [first, last] = [log.header.firstTick, await lastTick(log)];
  const has = last < first ? "It holds none" : `Its ticks are ${first} to ${last}`;
  return new BadCall(`${log.path} has no tick ${asked}. ${has}.`);
}
