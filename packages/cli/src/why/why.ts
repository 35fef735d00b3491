import { nearest, ofMember } from "@sd-logic/core/internal";
import type { LoggedTick, LogHeader, LogReader } from "@sd-logic/log/internal";
import { groupsOf, keysIn, memberNamed } from "@sd-logic/log/members";
import { printable } from "@sd-logic/show/text";
import { why as explain, whyLines } from "@sd-logic/show/why/why";
import { withLogs } from "../load/logs.js";
import { lastTick, noSuchTick } from "../load/ticks.js";
import { BadCall } from "../output/exit.js";

export interface WhyFlags {
  readonly depth?: number;
}

/** An explanation moves back from tick to tick, so they are read in blocks, of which a few are kept. */
const [BLOCK, KEPT] = [128, 8];

function tickReader(log: LogReader, last: number): (tick: number) => Promise<LoggedTick | undefined> {
  const blocks = new Map<number, Promise<LoggedTick[]>>();
  async function read(from: number): Promise<LoggedTick[]> {
    const block: LoggedTick[] = [];
    for await (const entry of log.ticks({ from, to: Math.min(last, from + BLOCK - 1) }))
      block[entry.tick - from] = entry;
    return block;
  }
  return async (tick) => {
    const from = tick - (tick % BLOCK);
    const block = blocks.get(from) ?? read(from);
    blocks.delete(from);
    blocks.set(from, block);
    if (blocks.size > KEPT) blocks.delete(blocks.keys().next().value as number);
    return (await block)[tick - from];
  };
}

/** The dimension that has this name, or of which it names a part, as a plot or an export does. */
function dimensionOf({ header, path }: LogReader, name: string): string {
  const all = [...header.dimensions, ...(memberNamed(header, name)?.dimensions ?? [])];
  const names = all.flatMap((dimension) => (dimension.internal ? [] : dimension.name));
  const wholes = names.filter((it) => name === it || name.startsWith(`${it}.`) || name.startsWith(`${it}[`));
  const [found] = wholes.sort((a, b) => b.length - a.length);
  if (found !== undefined) return found;
  const hint = names.length > 0 ? ` Did you mean "${nearest(name, names)}"?` : "";
  throw new BadCall(printable(`${path} has no dimension "${name}".${hint}`));
}

/** `sd`, unless `name` is an item of the output of an `instances`, as `poses[3].x` is: then that member's own dimension. */
function memberDimension(header: LogHeader, { tick, values }: LoggedTick, name: string, sd: string): string {
  const member = memberNamed(header, sd);
  if (member && member.rowIn(values) < 0)
    throw new BadCall(printable(`${member.group.name} has no member "${member.key}" on tick ${tick}.`));
  const group = groupsOf(header).find(({ members }) => members.output === sd);
  const key = group && keysIn(header, group, values)[Number(/^\[(\d+)\]/.exec(name.slice(sd.length))?.[1])];
  return group && key !== undefined ? ofMember(group.members.collect, group.name, key) : sd;
}

export async function why(path: string, point: string, { depth }: WhyFlags): Promise<void> {
  const [, name, when] = /^(.+)@(\d+|last)$/s.exec(point) ?? [];
  if (name === undefined) throw new BadCall(`"${printable(point)}" is not DIMENSION@TICK, such as speed@120.`);
  await withLogs([path], undefined, async (logs) => {
    const log = logs[0] as LogReader;
    const { header } = log;
    const sd = dimensionOf(log, name);
    const tick = when === "last" ? await lastTick(log) : Number(when);
    const tickAt = tickReader(log, tick);
    const entry = Number.isSafeInteger(tick) && tick >= header.firstTick ? await tickAt(tick) : undefined;
    if (!entry) throw await noSuchTick(log, when as string);
    const asked = memberDimension(header, entry, name, sd);
    const lines = whyLines(await explain(header, async (at) => (await tickAt(at))?.values, asked, tick, depth));
    if (entry.failure) lines.push(printable(`Tick ${tick} failed: ${entry.failure.message}`));
    console.log(lines.join("\n"));
  });
}
