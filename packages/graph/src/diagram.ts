// What to draw for a graph, in any format. Ids are made up here, so no name ever becomes syntax.
import { clip, printable, withUnit } from "@sd-logic/show/text";
import { canFold } from "./fold.js";
import type { Fault, Graph, GraphNode, GraphRead, Group, StateName } from "./graph.js";

export interface Diagram {
  readonly title: string;
  /** In the order of a tick: each node, and each dimension after the last node that estimates it. */
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** Each comes after its parent. */
  readonly frames: readonly Frame[];
}

export interface Box {
  readonly id: string;
  /** A `"point"` is where an exit begins or ends, if that is no state. A `"failure"` is an end or a final state that fails. */
  readonly kind: GraphNode["role"] | "dimension" | "param" | "state" | "point" | "failure";
  readonly name: string;
  /** Its label, then any notes. */
  readonly lines: readonly string[];
  readonly frame: Frame | undefined;
  /** The message of what is wrong with it. */
  readonly problem: string | undefined;
  readonly state?: StateName | undefined;
  /** The dimensions that are listed inside it, in a picture that gives them no boxes of their own. */
  readonly rows?: readonly Box[] | undefined;
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly past: boolean;
  /** Set if it leads from state to state, and carries no data. It is `"failure"` if its state has failed. */
  readonly exit?: "exit" | "failure";
  readonly lines: readonly string[];
  readonly problem: string | undefined;
}

export interface Frame {
  readonly id: string;
  readonly label: string;
  readonly parent: Frame | undefined;
  /** Its full name, if it can be folded. */
  readonly name?: string | undefined;
  readonly state?: StateName | undefined;
}

/** The colours of every format. */
export const COLOURS = {
  logic: "#dbe7fb",
  input: "#d5f0dc",
  output: "#fde6c8",
  choice: "#e9defa",
  task: "#d3eef2",
  monitor: "#f9dcec",
  folded: "#e3e8ef",
  dimension: "#ffffff",
  param: "#fbf3c9",
  state: "#e9defa",
  point: "#eceff3",
  failure: "#fddfc4",
  line: "#66707f",
  text: "#1b2330",
  problem: "#d1242f",
} as const;

/** Of an exit's arrow and label. */
export const EXIT_COLOURS = { exit: "#7a4fc0", failure: "#b45309" } as const;

const LABEL_LENGTH = 80;

export const label = (text: string): string => clip(printable(text), LABEL_LENGTH);

const codes = (faults: readonly Fault[]): string[] => [...new Set(faults.map(({ code }) => code))];

const messages = (faults: readonly Fault[]): string | undefined =>
  faults.map(({ message }) => message).join(" ") || undefined;

/** The frames around something, from the outermost in. */
export const framesAround = (frame: Frame | undefined): Frame[] =>
  frame ? [...framesAround(frame.parent), frame] : [];

function sharedFrame(a: Frame | undefined, b: Frame | undefined): Frame | undefined {
  const around = framesAround(b);
  return framesAround(a).findLast((frame) => around.includes(frame));
}

function notesOf({ role, note, chart, every = 1 }: GraphNode): string[] {
  const kind = note ?? (chart && chart.kind !== "choose" ? chart.kind : role);
  const notes = [kind === "logic" ? "" : kind, every === 1 ? "" : `every ${every} ticks`].filter(Boolean);
  return notes.length > 0 ? [notes.join(", ")] : [];
}

/** At most two arrows for a node's reads of one dimension: one for this tick, and one for the past. */
function readArrows(from: string, to: string, reads: readonly GraphRead[], faults: readonly Fault[]): Arrow[] {
  const depths = [...new Set(reads.map(({ ago }) => ago))].filter((ago) => ago !== 0);
  depths.sort((a, b) => String(a).localeCompare(String(b), "en", { numeric: true }));
  const present = reads.some(({ ago }) => ago === 0);
  const arrow = (past: boolean, own: readonly Fault[]): Arrow => {
    const lines = [...(past ? [label(`past ${depths.join(", ")}`)] : []), ...codes(own)];
    return { from, to, past, lines, problem: messages(own) };
  };
  // A wrong order is the fault only of a read that needs this tick's value.
  const needsNow = reads.some(({ ago, now }) => ago !== 0 && now);
  const ofPast = faults.filter(({ code }) => code !== "Premature_sd_req" || needsNow || !present);
  return [...(present ? [arrow(false, faults)] : []), ...(depths.length > 0 ? [arrow(true, ofPast)] : [])];
}

/** The data flow. */
export function diagramOf({ name: title, nodes, units, params }: Graph): Diagram {
  const frames = new Map<Group, Frame>();
  function frameOf(group: Group | undefined): Frame | undefined {
    if (!group) return undefined;
    const parent = frameOf(group.parent);
    const { state } = group;
    const name = canFold(group) ? group.label : undefined;
    if (!frames.has(group))
      frames.set(group, { id: `g${frames.size}`, label: label(group.label), parent, name, state });
    return frames.get(group);
  }

  const writers = new Map<string, { last: GraphNode; frame: Frame | undefined }>();
  for (const node of nodes) {
    const frame = frameOf(node.group);
    for (const sd of node.estimates) {
      const earlier = writers.get(sd);
      writers.set(sd, { last: node, frame: earlier ? sharedFrame(earlier.frame, frame) : frame });
    }
  }

  const ids = new Map<string, string>();
  function idOf(sd: string): string {
    const id = ids.get(sd) ?? `d${ids.size}`;
    ids.set(sd, id);
    return id;
  }
  function dimensionBox(sd: string, problem?: string): Box {
    const lines = [label(withUnit(sd, units.get(sd)))];
    const kind = params?.has(sd) ? "param" : "dimension";
    return { id: idOf(sd), kind, name: sd, lines, frame: writers.get(sd)?.frame, problem };
  }

  const boxes: Box[] = [];
  const arrows: Arrow[] = [];
  for (const [index, node] of nodes.entries()) {
    const id = `n${index}`;
    const unplaced = new Set(node.faults);
    /** Takes the faults of the edge that writes `sd`, or of the one that reads it. */
    const take = (sd: string, writing: boolean): Fault[] =>
      [...unplaced].filter(
        (fault) => fault.sd === sd && writing === (fault.code === "Overwriting_sd_estimate") && unplaced.delete(fault),
      );
    for (const sd of new Set(node.reads.map((read) => read.sd))) {
      const faults = take(sd, false);
      const reads = node.reads.filter((read) => read.sd === sd);
      if (!writers.has(sd) && !ids.has(sd)) boxes.push(dimensionBox(sd, messages(faults)));
      arrows.push(...readArrows(idOf(sd), id, reads, faults));
    }
    const written = [...new Set(node.estimates)];
    for (const sd of written) {
      const faults = take(sd, true);
      arrows.push({ from: id, to: idOf(sd), past: false, lines: codes(faults), problem: messages(faults) });
    }
    const lines = [label(node.name), ...notesOf(node), ...codes([...unplaced])];
    const problem = messages([...unplaced]);
    boxes.push({ id, kind: node.role, name: node.name, lines, frame: frameOf(node.group), problem });
    for (const sd of written) if (writers.get(sd)?.last === node) boxes.push(dimensionBox(sd));
  }
  return { title: label(title), boxes, arrows, frames: [...frames.values()] };
}

/** Writes the boxes, as lines of text, each inside the lines that `wrap` gives for its frames. */
export function nested(
  { boxes, frames }: Diagram,
  write: (box: Box) => string,
  wrap: (frame: Frame) => readonly [open: string, close: string],
): string[] {
  const inside = (parent: Frame | undefined): string[] => [
    ...boxes.filter(({ frame }) => frame === parent).map(write),
    ...frames
      .filter((frame) => frame.parent === parent)
      .flatMap((frame) => {
        const [open, close] = wrap(frame);
        return [open, ...inside(frame).map((line) => `  ${line}`), close];
      }),
  ];
  return inside(undefined);
}
