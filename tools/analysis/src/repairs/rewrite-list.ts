// Writes a list again in another order, or with another entry, in the style that it has.
import { applyEdits, contains, type Edit, insertion, lineEndAt, narrowed } from "./edit.js";
import type { Order } from "./fewest-moves.js";
import { elementsOfList, type Gap, type Layout, type List, layoutOf } from "./list-layout.js";

const breaksIn = (text: string): number => text.match(/\r\n|\n|\r/g)?.length ?? 0;

/** How much a gap says about the entries beside it. A blank line or a comment says more than a space. */
const weightOf = ({ space }: Gap): number => breaksIn(space) + (space.includes("/") ? 1000 : 0);

/** A line end, and the indentation of the list's entries. */
function newLineOf(text: string, { inside, entries }: Layout): string {
  const before = (at: number): string => /[^\r\n]*$/.exec(text.slice(Math.max(0, at - 1000), at))?.[0] ?? "";
  const own = entries.map(({ body }) => before(body.start)).find((prefix) => prefix.trim() === "");
  const outer = /^\s*/.exec(before(inside.start))?.[0] ?? "";
  return lineEndAt(text, inside.start) + (own ?? outer + (outer.includes("\t") ? "\t" : "  "));
}

/** The gap to put beside a new entry. */
function plainGap({ opening, gaps }: Layout, newLine: string): Gap {
  const [lightest] = gaps.slice(0, -1).sort((a, b) => weightOf(a) - weightOf(b));
  if (lightest && weightOf(lightest) <= 1) return lightest;
  return { comma: ",", space: lightest || breaksIn(opening) > 0 ? newLine : " " };
}

/**
 * The gaps between the entries in their new order. A moved entry takes along the plainer of the gaps beside
 * it, so that blank lines and loose comments stay between the entries that they divide.
 */
function arrangeGaps(inner: readonly Gap[], plain: Gap, { positions, moved }: Order): Gap[] {
  const standing = [...inner];
  const remaining = [...Array(inner.length + 1).keys()];
  const carried = new Map<number, Gap>();
  for (const entry of moved) {
    const at = remaining.indexOf(entry);
    if (at < 0) continue;
    const [before, after] = [standing[at - 1], standing[at]];
    const [gap] = standing.splice(before && (!after || weightOf(before) <= weightOf(after)) ? at - 1 : at, 1);
    carried.set(entry, gap ?? plain);
    remaining.splice(at, 1);
  }
  const gaps: Gap[] = [];
  // An entry that moved up joins the next entry that stayed. One that moved down joins the previous.
  let rising: Gap[] = [];
  let stayed = 0;
  for (const entry of positions) {
    const gap = carried.get(entry) ?? plain;
    if (!moved.has(entry)) {
      gaps.push(...(stayed > 0 ? standing.slice(stayed - 1, stayed) : []), ...rising);
      rising = [];
      stayed++;
    } else if (stayed === 0 || (rising.length === 0 && entry < (remaining[stayed] ?? Infinity))) gaps.push(gap);
    else rising.push(gap);
  }
  return gaps;
}

export interface Rewrite {
  /** The new order. The position after the last entry's stands for `added`, and counts as moved. */
  readonly order: Order;
  readonly added?: string | undefined;
}

/** `edits`, and one more that rewrites the list. That one takes in those of `edits` that lie in the list's entries. */
export function rewriteList(list: List, { order, added = "" }: Rewrite, edits: readonly Edit[] = []): Edit[] {
  const { text, fileName: file } = list.getSourceFile();
  const layout = layoutOf(list);
  const within = edits.filter((edit) => edit.file === file && contains(layout.inside, edit));
  const newLine = newLineOf(text, layout);
  const closing = layout.gaps.at(-1) ?? { comma: "", space: "" };
  const gaps = [...arrangeGaps(layout.gaps.slice(0, -1), plainGap(layout, newLine), order), closing];
  const entries = order.positions.map((position) => layout.entries[position]);

  /** Adds a line end to `space` if a comment beside it would otherwise change hands or swallow code. */
  const broken = (space: string, needed: boolean | undefined): string =>
    needed && breaksIn(space) === 0 ? newLine + space.trimStart() : space;

  let result = broken(layout.opening, entries[0]?.hasHeading);
  for (const [at, entry] of entries.entries()) {
    const { comma, space } = gaps[at] ?? closing;
    const tail = entry?.tail ?? "";
    const endsLine = at < entries.length - 1 ? tail !== "" : tail.includes("//");
    result += entry ? applyEdits(text, within, entry.body) : added;
    result += comma + tail + broken(space, endsLine || entries[at + 1]?.hasHeading);
  }
  const others = edits.filter((edit) => !within.includes(edit));
  return [...others, narrowed(text, { file, ...layout.inside, text: result })];
}

/** The edit that adds an entry to a list: at its end, unless `at` says where. */
export function insertEntry(list: List, added: string, at: number = elementsOfList(list).length): Edit[] {
  const count = elementsOfList(list).length;
  if (count === 0) return [insertion(list.getSourceFile().fileName, list.end - 1, added)];
  const positions = [...Array(count).keys()].toSpliced(at, 0, count);
  return rewriteList(list, { order: { positions, moved: new Set([count]) }, added });
}
