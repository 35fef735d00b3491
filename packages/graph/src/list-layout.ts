// The layout for diagrams of any size: one column in the order of a tick, with arrows that loop out to the sides.
import { type Arrow, type Diagram, type Frame, framesAround } from "./diagram.js";
import { type Layout, MARGIN, type Measure, NOWHERE, type Rectangle, type Route, TITLE_HEIGHT } from "./geometry.js";

const GAP = 22;
const INSET = 8;

/** The room on each side for arrows and their labels. */
const SIDE = 220;

/** This tick's arrows loop to the left, and those from the past to the right. */
function route(from: Rectangle, to: Rectangle, { past, lines }: Arrow): Route {
  const below = { x: from.x + from.width / 2, y: from.y + from.height };
  if (!past && lines.length === 0 && to.y === below.y + GAP) {
    return { points: [below, { x: below.x, y: to.y }], label: below };
  }
  const side = ({ x, y, width, height }: Rectangle) => ({ x: past ? x + width : x, y: y + height / 2 });
  const [tail, head] = [side(from), side(to)];
  const reach = Math.min(SIDE - 70, 30 + 10 * Math.log2(1 + Math.abs(head.y - tail.y) / 100));
  const x = past ? Math.max(tail.x, head.x) + reach : Math.min(tail.x, head.x) - reach;
  return { points: [tail, { x, y: tail.y }, { x, y: head.y }, head], label: { x, y: (tail.y + head.y) / 2 } };
}

export function listLayout({ boxes, arrows }: Diagram, measure: Measure): Layout {
  const column = boxes.reduce(
    (widest, box) => Math.max(widest, measure.box(box).width + 2 * INSET * framesAround(box.frame).length),
    0,
  );
  const places = new Map<string, Rectangle>();
  const tops = new Map<Frame, number>();
  let y = MARGIN;
  for (const box of boxes) {
    const around = framesAround(box.frame);
    for (const frame of around.filter((each) => !tops.has(each))) {
      tops.set(frame, y);
      y += TITLE_HEIGHT;
    }
    const size = measure.box(box);
    places.set(box.id, { x: SIDE + (column - size.width) / 2, y, ...size });
    y += size.height;
    for (const [depth, frame] of around.entries()) {
      const top = tops.get(frame) ?? 0;
      const height = y + INSET / (depth + 1) - top;
      places.set(frame.id, { x: SIDE + depth * INSET, y: top, width: column - 2 * depth * INSET, height });
    }
    y += GAP;
  }
  const place = (id: string): Rectangle => places.get(id) ?? NOWHERE;
  const routes = new Map(arrows.map((arrow) => [arrow, route(place(arrow.from), place(arrow.to), arrow)]));
  return { x: 0, y: 0, width: column + 2 * SIDE, height: y + MARGIN, places, routes };
}
