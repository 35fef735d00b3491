// What a rule or a goal that looks ahead has read, over all the ticks that it judges.
import type { LoggedRead } from "@sd-logic/log/internal";
import { type Causes, gathered, shown, type ValueRead } from "./cause.js";
import { type Reader, readsCauses } from "./reads.js";
import type { Trace } from "./trace.js";

/** Up to this many values of a dimension are all listed. */
const LISTED = 12;

/** Of one dimension's values in the order of time: the first, the last, the least and the greatest. */
async function extremesOf(trace: Trace, reads: readonly ValueRead[]): Promise<ValueRead[]> {
  const sizes: number[] = [];
  for (const { sd, tick } of reads) {
    const value = await trace.value(sd, tick);
    sizes.push(typeof value === "number" ? value : Number(shown(value) === "true"));
  }
  const extremes = [Math.min, Math.max].map((pick) => sizes.reduce((a, b) => pick(a, b)));
  const places = [0, reads.length - 1, ...extremes.map((it) => sizes.findIndex((size) => Object.is(size, it)))];
  return reads.filter((_, i) => places.includes(i));
}

/** The reads behind the margin of `reader.tick`. `horizon` is how many of the model's ticks the condition looks ahead. */
export async function judgedWindow(
  trace: Trace,
  reader: Reader,
  reads: readonly LoggedRead[],
  horizon: number,
): Promise<{ readonly how: string; readonly causes: Causes } | undefined> {
  if (horizon === 0) return undefined;
  const ticks = [reader.tick];
  for (let ago = reader.every; ago <= horizon; ago += reader.every) {
    const tick = await trace.back(reader.charts, ticks.at(-1) as number, reader.every);
    if (tick === undefined) return { how: "which has not yet run for as long as it looks ahead", causes: [] };
    ticks.push(tick);
  }
  const all = await gathered(ticks.toReversed(), (tick) => readsCauses(trace, { ...reader, tick }, reads));
  const byDimension = new Map<string, Map<number, ValueRead>>();
  for (const cause of all)
    if ("sd" in cause) byDimension.set(cause.sd, (byDimension.get(cause.sd) ?? new Map()).set(cause.tick, cause));
  const lists = Array.from(byDimension.values(), (byTick) => [...byTick.values()].sort((a, b) => a.tick - b.tick));
  const isCut = lists.some(({ length }) => length > LISTED);
  const values = await gathered(lists, async (list) => (list.length > LISTED ? extremesOf(trace, list) : list));
  return {
    how: `over ticks ${ticks.at(-1)} to ${reader.tick}${isCut ? ", whose ends and extremes are listed" : ""}`,
    causes: [...values, ...all.filter((cause) => !("sd" in cause))],
  };
}
