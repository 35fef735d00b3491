// A machine's state part of the way through a log. Most of it is in the ticks just before, and the rest in a keyframe.
import { ABSENT, encodeValue, gap, type Ids, type Json, keptOf, type Plan } from "@sd-logic/core/internal";
import type { Keyframe, LoggedDimension, LoggedTick, LogHeader } from "../format/header.js";
import type { TickSource } from "./tick-source.js";

async function tickAt(log: TickSource, tick: number): Promise<LoggedTick | undefined> {
  for await (const entry of log.ticks({ from: tick, to: tick })) return entry;
  return undefined;
}

/** The latest tick, up to `tick`, at whose start all is known that the plan keeps of the log's dimensions. */
async function startFor(log: TickSource, plan: Plan, tick: number): Promise<[start: number, keyframe: Keyframe]> {
  const { dimensions, firstTick } = log.header;
  const unseen = dimensions.filter(({ name, omitted }) => omitted && (plan.columns.get(name)?.depth ?? 0) > 0);
  if (unseen.length === 0) return [tick, {}];
  const since = (await tickAt(log, tick - 1))?.since;
  const text = since !== undefined && since < tick && (await tickAt(log, since))?.keyframe;
  const keyframe = text ? (JSON.parse(text) as Keyframe) : {};
  // Today's model may read the past of a dimension that the recorded one did not.
  const suffices = unseen.every(({ name }) => Object.hasOwn(keyframe, name));
  return suffices ? [(since as number) + 1, keyframe] : [firstTick, {}];
}

/** The header that the log would have, had it begun at `tick` or shortly before. */
export async function headerBefore(log: TickSource, plan: Plan, tick: number): Promise<LogHeader> {
  const { header } = log;
  if (tick === header.firstTick) return header;
  const [start, keyframe] = await startFor(log, plan, tick);
  if (start === header.firstTick) return header;

  const drafts = header.dimensions.map(({ name, omitted, past, objects }) => {
    const column = plan.columns.get(name);
    const from = column && !omitted ? start - keptOf(column, start) : start;
    const early = from < header.firstTick ? past : [];
    return { name, from, past: [...early] as Json[], objects: early.map((_, i): Ids => objects?.[i] ?? []) };
  });
  const earliest = drafts.reduce((least, { from }) => Math.min(least, from), start);
  for await (const entry of log.ticks({ from: Math.max(earliest, header.firstTick), to: start - 1 })) {
    for (const [place, { name, from, past, objects }] of drafts.entries()) {
      if (entry.tick < from) continue;
      const value = entry.values[place];
      past.push(value === ABSENT ? gap() : encodeValue(value, name, entry.tick));
      objects.push(entry.objects?.[place] ?? []);
    }
  }
  const dimensions = header.dimensions.map((dimension, place): LoggedDimension => {
    const { past, objects } = drafts[place] as (typeof drafts)[number];
    const saved = Object.hasOwn(keyframe, dimension.name) ? keyframe[dimension.name] : undefined;
    return {
      ...dimension,
      past: saved?.values ?? past,
      objects: saved?.objects ?? objects,
      converted: !dimension.internal,
    };
  });
  return { ...header, firstTick: start, dimensions };
}
