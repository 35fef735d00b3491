// What a read gave on a tick: a value of that tick, one from the past, or a fallback.
import { ABSENT, decodeValue } from "@sd-logic/core/internal";
import type { LoggedRead } from "@sd-logic/log/internal";
import { type Cause, joined, valueText } from "./cause.js";
import { type Site, type Trace, UNKNOWN } from "./trace.js";
import { valueCause } from "./value.js";

/** How many of the values that a `history` offered are listed. */
const HISTORY = 3;

/** A node, or the exits of a behaviour, on a tick. */
export type Reader = Pick<Site, "node" | "within" | "every"> & { readonly tick: number };

/** The tick of the value that is `ago` back for a reader, if there is such a value. */
async function tickOf(trace: Trace, reader: Reader, sd: string, ago: number): Promise<number | undefined> {
  const { node, within, tick } = reader;
  const charts = trace.chartsOf(within);
  const owns = (chart: string): boolean => trace.nodes.get(chart)?.locals?.includes(sd) === true;
  let found: number | undefined;
  if (ago > 0 && owns(node.name)) {
    // An exit reads the past of the state that it leaves.
    const last = await trace.back(charts, tick, 1);
    found = last === undefined ? last : await trace.back([...charts, node.name], last, ago - 1);
  } else found = await trace.back(charts.slice(0, charts.findLastIndex(owns) + 1), tick, ago);
  return found === undefined || (await trace.value(sd, found)) === ABSENT ? undefined : found;
}

function fallbackCause(trace: Trace, { tick, every }: Reader, read: LoggedRead): Cause {
  const { sd, ago, fallback, value } = read;
  const { unit } = trace.dimension(sd) ?? {};
  const given = fallback === "Op" ? undefined : value === undefined ? UNKNOWN : decodeValue(value);
  const name = `${sd}.past(${ago / every})`;
  const why = tick < ago ? "the run is younger than that" : "its history here is shorter than that";
  const how = `the fallback${fallback ? ` ${fallback}` : ""}: ${why}`;
  return { subject: name, name, tick, value: valueText(given, given === undefined ? "" : unit), how };
}

async function readCauses(trace: Trace, reader: Reader, read: LoggedRead): Promise<Cause[]> {
  const { sd, ago, fallback } = read;
  const { every } = reader;
  const at = async (tick: number, note?: string): Promise<Cause> => {
    const cause = await valueCause(trace, sd, tick);
    return { ...cause, how: joined(note, cause.how) };
  };
  if (fallback === "History") {
    const ticks: (number | undefined)[] = [];
    for (let back = every; back <= Math.min(ago, HISTORY * every); back += every)
      ticks.push(await tickOf(trace, reader, sd, back));
    const name = `history(${ago / every})`;
    const causes = await Promise.all(ticks.flatMap((tick) => (tick === undefined ? [] : at(tick, `in ${name}`))));
    const empty = { subject: name, name: `${sd}.${name}`, tick: reader.tick, value: "is empty", how: "no past yet" };
    return causes.length > 0 ? causes : [empty];
  }
  if (ago === 0) return [await at(reader.tick)];
  const found = await tickOf(trace, reader, sd, ago);
  if (found !== undefined) return [await at(found)];
  if (fallback === "Last" || fallback === "SafeLast") {
    const nearest = fallback === "Last" ? 0 : every;
    for (let back = Math.min(ago, reader.tick - (reader.tick % every)); back >= nearest; back -= every) {
      const oldest = await tickOf(trace, reader, sd, back);
      if (oldest !== undefined) return [await at(oldest, `the fallback ${fallback} of past(${ago / every})`)];
    }
  }
  return [fallbackCause(trace, reader, read)];
}

/** The lines for some of a reader's reads. The library's own state is left out. */
export async function readsCauses(trace: Trace, reader: Reader, reads: readonly LoggedRead[]): Promise<Cause[]> {
  const causes: Cause[] = [];
  for (const read of reads)
    if (!trace.dimension(read.sd)?.internal) causes.push(...(await readCauses(trace, reader, read)));
  return causes;
}
