// The layout for diagrams of any size: one column in the order of a tick. The arrows from one box share an
// upright lane on the left, and each branches off to its target under its own label.
import { type Arrow, type Box, type Diagram, type Frame, framesAround } from "./diagram.js";
import { type Layout, MARGIN, type Measure, type Rectangle, type Route, TITLE_HEIGHT } from "./geometry.js";

const GAP = 8;
const INSET = 6;

/** The height that a line without a label takes at the side of a box. */
const PORT = 10;

/** Lanes lie closer together where they would take more room than this. */
const LANES_WIDTH = 130;

/** The arrows from one box that look alike. */
interface Trunk {
  readonly arrows: Arrow[];
  /** Where it leaves its box. */
  y: number;
}

/** The boxes in their order, but with those of one frame together. */
function groupedByFrame(boxes: readonly Box[], depth = 0): Box[] {
  const parts = new Map<Frame | Box, Box[]>();
  for (const box of boxes) {
    const key = framesAround(box.frame)[depth] ?? box;
    (parts.get(key) ?? parts.set(key, []).get(key))?.push(box);
  }
  return [...parts].flatMap(([key, members]) => ("kind" in key ? members : groupedByFrame(members, depth + 1)));
}

/** For each stretch, a lane in which it meets no other. Short ones get the first lanes, so that few lines cross. */
function lanesOf(stretches: readonly (readonly [top: number, bottom: number])[]): number[] {
  const taken: (readonly [number, number])[][] = [];
  const lanes: number[] = [];
  for (const [index, own] of [...stretches.entries()].sort(([, a], [, b]) => a[1] - a[0] - (b[1] - b[0]))) {
    const free = taken.findIndex((lane) => lane.every(([top, bottom]) => bottom < own[0] || top > own[1]));
    lanes[index] = free < 0 ? taken.push([]) - 1 : free;
    taken[lanes[index]]?.push(own);
  }
  return lanes;
}

export function columnLayout({ boxes, arrows }: Diagram, measure: Measure): Layout {
  const ports = new Map(boxes.map(({ id }) => [id, { entering: [] as Arrow[], leaving: new Map<string, Trunk>() }]));
  for (const arrow of arrows) {
    ports.get(arrow.to)?.entering.push(arrow);
    const [trunks, look] = [ports.get(arrow.from)?.leaving, `${arrow.past} ${arrow.problem}`];
    (trunks?.get(look) ?? trunks?.set(look, { arrows: [], y: 0 }).get(look))?.arrows.push(arrow);
  }
  const labelOf = ({ lines }: Arrow) => (lines.length > 0 ? measure.label(lines) : { width: 0, height: 0 });
  const heightOf = (arrow: Arrow): number => Math.max(PORT, labelOf(arrow).height + 3);
  const insetOf = (box: Box): number => INSET * framesAround(box.frame).length;
  const width = boxes.reduce((widest, box) => Math.max(widest, measure.box(box).width + 2 * insetOf(box)), 0);

  // The column's left edge is at 0.
  const places = new Map<string, Rectangle>();
  const entries = new Map<Arrow, number>();
  let y = MARGIN;
  let open: Frame[] = [];
  function moveInto(frames: Frame[]): void {
    for (const frame of open.filter((each) => !frames.includes(each)).reverse()) {
      const place = places.get(frame.id) as Rectangle;
      places.set(frame.id, { ...place, height: y - place.y - 2 });
      y += INSET;
    }
    for (const [depth, frame] of frames.entries()) {
      if (open.includes(frame)) continue;
      places.set(frame.id, { x: depth * INSET, y, width: width - 2 * depth * INSET, height: 0 });
      y += TITLE_HEIGHT;
    }
    open = frames;
  }
  for (const box of groupedByFrame(boxes)) {
    moveInto(framesAround(box.frame));
    const { entering = [], leaving = new Map<string, Trunk>() } = ports.get(box.id) ?? {};
    const needed = entering.reduce((sum, arrow) => sum + heightOf(arrow), PORT * leaving.size);
    const height = Math.max(measure.box(box).height, needed + 4);
    places.set(box.id, { x: insetOf(box), y, width: width - 2 * insetOf(box), height });
    let top = y + 2;
    for (const arrow of entering) {
      entries.set(arrow, top + heightOf(arrow) / 2);
      top += heightOf(arrow);
    }
    for (const [index, trunk] of [...leaving.values()].entries()) trunk.y = y + height - PORT * (index + 0.7);
    y += height + GAP;
  }
  moveInto([]);

  const trunks = [...ports.values()].flatMap(({ leaving }) => [...leaving.values()]);
  const lanes = lanesOf(
    trunks.map((trunk) => {
      const ends = [trunk.y, ...trunk.arrows.map((arrow) => entries.get(arrow) ?? 0)];
      return [Math.min(...ends), Math.max(...ends)];
    }),
  );
  const count = Math.max(0, ...lanes) + 1;
  const spacing = Math.min(12, Math.max(3, LANES_WIDTH / count));
  const labels = arrows.reduce((widest, arrow) => Math.max(widest, labelOf(arrow).width), 0) + 2 * MARGIN;
  const routes = new Map<Arrow, Route>();
  for (const [index, trunk] of trunks.entries()) {
    const x = -labels - spacing * (lanes[index] ?? 0);
    for (const arrow of trunk.arrows) {
      const [tail = 0, head = 0] = [arrow.from, arrow.to].map((id) => places.get(id)?.x);
      const entry = entries.get(arrow) ?? 0;
      const points = [
        { x: tail, y: trunk.y },
        { x, y: trunk.y },
        { x, y: entry },
        { x: head, y: entry },
      ];
      routes.set(arrow, { points, label: { x: -MARGIN - labelOf(arrow).width / 2, y: entry }, corner: 6 });
    }
  }
  const left = (arrows.length > 0 ? labels + spacing * (count - 1) : 0) + MARGIN;
  return { x: -left, y: 0, width: left + width + MARGIN, height: y + MARGIN, places, routes };
}
