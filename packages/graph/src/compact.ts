// Makes a diagram small enough to read. Dimensions become rows of the box that estimates them, the arrows
// between two boxes become one, and names lose the part that their frames show.
import { type Arrow, type Box, type Diagram, type Frame, framesAround, label } from "./diagram.js";

/** In characters. */
const LABEL_WIDTH = 22;
const NOTE_WIDTH = 36;

/** `text` over lines of about `width`, broken at spaces and after slashes. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<=[ /])/)) {
    const joined = `${lines.at(-1)}${word}`;
    if (lines.length > 0 && joined.trimEnd().length <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line) => line.trimEnd());
}

export const isDimension = ({ kind }: Box): boolean => kind === "dimension" || kind === "param";

const pathOf = ({ name, state }: Frame): string | undefined => name ?? (state && `${state.chart}/${state.state}`);

/** A full name, less the path of the innermost frame that it begins with. */
function nameWithin(frame: Frame | undefined, name: string): string {
  const path = framesAround(frame)
    .map(pathOf)
    .findLast((each) => each !== undefined && name.startsWith(`${each}/`));
  return path === undefined ? name : name.slice(path.length + 1);
}

/** A short name, and the lines that tell where it is if it has a long path. */
export function titleLines(name: string): string[] {
  const cut = name.lastIndexOf("/");
  if (name.length <= NOTE_WIDTH || cut < 0) return [label(name)];
  return [name.slice(cut + 1), ...wrap(`in ${name.slice(0, cut)}`, NOTE_WIDTH)].map(label);
}

/** The box that lists each dimension, and each node's own. Dimensions with no one estimator share a box in their frame. */
function holdersOf({ boxes, arrows }: Diagram): Map<string, Box & { rows: Box[] }> {
  const writers = new Map<string, string[]>();
  for (const { from, to } of arrows) (writers.get(to) ?? writers.set(to, []).get(to))?.push(from);
  const holders = new Map<string, Box & { rows: Box[] }>();
  const shared = new Map<string, Box & { rows: Box[] }>();
  for (const box of boxes) {
    if (!isDimension(box)) {
      const [, ...notes] = box.lines;
      holders.set(box.id, { ...box, lines: [...titleLines(nameWithin(box.frame, box.name)), ...notes], rows: [] });
      continue;
    }
    const [writer = "", ...others] = writers.get(box.id) ?? [];
    const key = `${box.kind} ${box.frame?.id} ${writer === ""}`;
    const sole = others.length === 0 ? holders.get(writer) : undefined;
    const holder = sole ?? shared.get(key) ?? { ...box, name: "", lines: [], problem: undefined, rows: [] };
    if (!sole) shared.set(key, holder);
    holder.rows.push(box);
    holders.set(box.id, holder);
  }
  return holders;
}

/** The label of some arrows that became one: their dimensions, after what they said of them. */
function bundleLines(parts: readonly { arrow: Arrow; row: Box }[], isOnlyRow: boolean): string[] {
  const names = new Map<string, string[]>();
  for (const { arrow, row } of parts) {
    const said = arrow.lines.join(" ");
    names.set(said, [...(names.get(said) ?? []), label(row.name)]);
  }
  return [...names].map(([said, own]) => [said, isOnlyRow ? "" : own.join(", ")].filter(Boolean).join(": "));
}

export function compactFlow(diagram: Diagram): Diagram {
  const holders = holdersOf(diagram);
  const dimensions = new Map(diagram.boxes.filter(isDimension).map((box) => [box.id, box]));
  const bundles = new Map<string, { from: Box; to: Box; parts: { arrow: Arrow; row: Box }[] }>();
  for (const arrow of diagram.arrows) {
    const [from, to] = [holders.get(arrow.from), holders.get(arrow.to)] as [Box, Box];
    // A row says that its box estimates it.
    if (from === to && dimensions.has(arrow.to) && !arrow.problem) continue;
    const key = JSON.stringify([from.id, to.id, arrow.past, arrow.problem]);
    const row = (dimensions.get(arrow.from) ?? dimensions.get(arrow.to)) as Box;
    (bundles.get(key) ?? bundles.set(key, { from, to, parts: [] }).get(key))?.parts.push({ arrow, row });
  }

  // Shared dimensions come after the last node that estimates one. Those that none does come first.
  const inOrder = [...new Set([...holders.values()].reverse())].reverse();
  const targets = new Set(Array.from(bundles.values(), ({ to }) => to));
  const isGiven = (box: Box): boolean => isDimension(box) && !targets.has(box);
  const boxes = new Map<string, Box>(
    inOrder.toSorted((a, b) => Number(isGiven(b)) - Number(isGiven(a))).map((box) => [box.id, box]),
  );
  const arrows: Arrow[] = [];
  for (const { from, to, parts } of bundles.values()) {
    const { arrow } = parts[0] as { arrow: Arrow };
    const lines = bundleLines(parts, from !== to && (dimensions.has(arrow.from) ? from : to).rows?.length === 1);
    if (from !== to) {
      arrows.push({ ...arrow, from: from.id, to: to.id, lines: lines.filter(Boolean) });
      continue;
    }
    // An arrow to its own box would have no length, so it is a note.
    const box = boxes.get(to.id) as Box;
    const notes = lines.map((line) => (arrow.problem ? line : `reads ${line}`));
    boxes.set(to.id, { ...box, lines: [...box.lines, ...notes], problem: box.problem ?? arrow.problem });
  }
  return wrapped({ ...diagram, boxes: [...boxes.values()], arrows });
}

/** The label of a frame, less what the frames around it say. */
export const frameLabel = (frame: Frame): string =>
  frame.name === undefined ? frame.label : label(nameWithin(frame.parent, frame.name));

/** `diagram` with its long labels and notes over several lines. */
export const wrapped = (diagram: Diagram): Diagram => ({
  ...diagram,
  boxes: diagram.boxes.map((box) => ({
    ...box,
    lines: box.lines.flatMap((line, index) => (index === 0 ? line : wrap(line, NOTE_WIDTH))),
  })),
  arrows: diagram.arrows.map((arrow) => ({ ...arrow, lines: arrow.lines.flatMap((line) => wrap(line, LABEL_WIDTH)) })),
});
