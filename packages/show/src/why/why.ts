// The tree that says why a value is what it is. It needs only a header and ticks, so it runs in a page too.
import type { LogHeader } from "@sd-logic/log/internal";
import { printable } from "../text.js";
import type { Cause, Causes, Line } from "./cause.js";
import { Trace, type ValuesAt } from "./trace.js";
import { valueCause } from "./value.js";

export type { ValuesAt };

export interface Why extends Line {
  /** What it was made from: values, parameters, fallbacks and the state that its node ran in. */
  readonly reads: Why[];
  /** Set if it has reads that are not listed: since another line has them, or since the tree ends here. */
  cut?: "repeat" | "depth";
}

/** The most lines that are opened, whatever the depth. */
const MAX_OPENED = 2000;

interface Pending {
  readonly cause: Cause;
  readonly why: Why;
  readonly level: number;
}

const pendingOf = (cause: Cause, level: number): Pending => {
  const { name, tick, value, how } = cause;
  return { cause, level, why: { name, tick, value, how, reads: [] } };
};

/** One line for each cause, though several reads may come to one value. */
async function linesOf(trace: Trace, causes: Causes): Promise<Cause[]> {
  const lines = new Map<string, Cause>();
  for (const cause of causes) {
    const line = "sd" in cause ? await valueCause(trace, cause) : cause;
    lines.set(JSON.stringify([line.subject, line.name, line.tick, line.value]), line);
  }
  return [...lines.values()];
}

/**
 * Explains the dimension `sd` on a tick, to `depth` levels. With no depth it goes down to the inputs, but opens each
 * dimension and each state on one tick only, so that feedback does not lead it back through the whole run.
 */
export async function why(
  header: LogHeader,
  valuesAt: ValuesAt,
  sd: string,
  tick: number,
  depth?: number,
): Promise<Why> {
  const trace = new Trace(header, valuesAt);
  const root = pendingOf(await valueCause(trace, { sd, tick }), 0);
  const queue = [root];
  const opened = new Set<string>();
  const subjects = new Set<string>();
  // Breadth first; and with no depth, the latest tick first, so that each dimension is opened where it is newest.
  for (let next = queue.shift(); next; next = queue.shift()) {
    const { cause, why, level } = next;
    const causes = await linesOf(trace, (await cause.causes?.()) ?? []);
    if (causes.length === 0) continue;
    const key = `${cause.subject} ${cause.name}@${cause.tick}`;
    const isEnd = depth === undefined ? subjects.has(cause.subject) : level >= depth;
    if (opened.has(key)) why.cut = "repeat";
    else if (isEnd || opened.size >= MAX_OPENED) why.cut = "depth";
    if (why.cut) continue;
    opened.add(key);
    subjects.add(cause.subject);
    for (const read of causes.map((it) => pendingOf(it, level + 1))) {
      why.reads.push(read.why);
      queue.push(read);
    }
    if (depth === undefined) queue.sort((a, b) => b.cause.tick - a.cause.tick);
  }
  return root.why;
}

const CUTS = { repeat: " (opened elsewhere)", depth: " …" } as const;

/** A tree as lines of text, with nothing in them that a terminal would act on. */
export function whyLines(root: Why): string[] {
  const lines: string[] = [];
  const stack = [{ why: root, head: "", indent: "" }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { why, head, indent } = next;
    lines.push(printable(`${head}${why.name}@${why.tick} ${why.value}  ${why.how}${why.cut ? CUTS[why.cut] : ""}`));
    for (const [fromLast, read] of why.reads.toReversed().entries())
      stack.push({ why: read, head: indent + (fromLast ? "├─ " : "└─ "), indent: indent + (fromLast ? "│  " : "   ") });
  }
  return lines;
}
