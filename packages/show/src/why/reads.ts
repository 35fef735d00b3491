// What a read gave on a tick: a value of that tick, one from the past, or a fallback.
import { ABSENT, decodeValue } from "@sd-logic/core/internal";
import type { LoggedRead } from "@sd-logic/log/internal";
import { type Cause, type Causes, gathered, joined, type ValueRead, valueText } from "./cause.js";
import { type Trace, UNKNOWN } from "./trace.js";

/** How many of the values that a `history` offered are listed. */
const HISTORY = 3;

/** A node, or the exits of a behaviour, on a tick. */
export interface Reader {
  /** The behaviours that it runs in, outermost first. */
  readonly charts: readonly string[];
  readonly every: number;
  readonly tick: number;
  /**
   * Set for exits, which are tested before the behaviours move. All but the first `depth` of `charts` then still stand
   * where the log has them on the tick `before`.
   */
  readonly tested?: { readonly depth: number; readonly before: number | undefined };
}

/** The tick of the value that is `ago` back for a reader, if there is such a value. */
async function tickOf(
  trace: Trace,
  { charts, tick, tested }: Reader,
  sd: string,
  ago: number,
): Promise<number | undefined> {
  const owner = trace.ownerOf(charts, sd);
  let found: number | undefined;
  if (ago === 0 || !tested || owner.length <= tested.depth) found = await trace.back(owner, tick, ago);
  else if (tested.before !== undefined) found = await trace.back(owner, tested.before, ago - 1);
  return found === undefined || (await trace.value(sd, found)) === ABSENT ? undefined : found;
}

/** The tick of a value that is read as it is now. An exit sees the item of a loop before the loop moves on. */
function presentTick(trace: Trace, { charts, tick, tested }: Reader, sd: string): number {
  const isItem = tested && charts.slice(tested.depth).some((name) => trace.nodes.get(name)?.chart?.list?.item === sd);
  return isItem ? (tested.before ?? tick) : tick;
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

async function readCauses(trace: Trace, reader: Reader, read: LoggedRead): Promise<Causes> {
  const { sd, ago, fallback, lang } = read;
  const { every } = reader;
  const at = (tick: number, note?: string): ValueRead => ({ sd, tick, note: joined(lang && `for ${lang}`, note) });
  if (fallback === "History") {
    const ticks: (number | undefined)[] = [];
    for (let back = every; back <= Math.min(ago, HISTORY * every); back += every)
      ticks.push(await tickOf(trace, reader, sd, back));
    const name = `history(${ago / every})`;
    const causes = ticks.flatMap((tick) => (tick === undefined ? [] : at(tick, `in ${name}`)));
    const empty = { subject: name, name: `${sd}.${name}`, tick: reader.tick, value: "is empty", how: "no past yet" };
    return causes.length > 0 ? causes : [empty];
  }
  if (ago === 0) return [at(presentTick(trace, reader, sd))];
  const found = await tickOf(trace, reader, sd, ago);
  if (found !== undefined) return [at(found)];
  if (fallback === "Last" || fallback === "SafeLast") {
    const nearest = fallback === "Last" ? 0 : every;
    for (let back = Math.min(ago, reader.tick - (reader.tick % every)); back >= nearest; back -= every) {
      const oldest = await tickOf(trace, reader, sd, back);
      if (oldest !== undefined) return [at(oldest, `the fallback ${fallback} of past(${ago / every})`)];
    }
  }
  return [fallbackCause(trace, reader, read)];
}

/** The lines for some of a reader's reads. The library's own state is left out. */
export const readsCauses = (trace: Trace, reader: Reader, reads: readonly LoggedRead[]): Promise<Causes> =>
  gathered(
    reads.filter(({ sd }) => !trace.dimension(sd)?.internal),
    (read) => readCauses(trace, reader, read),
  );
