// Turns the points that dagre gives an edge into the routes of its arrows.
import type { Arrow } from "./diagram.js";
import type { Measure, Point, Rectangle, Route, Size } from "./geometry.js";

/** The arrows between two boxes, which run side by side. dagre would lay them far apart. */
export interface Link {
  /** The box that is earlier in a tick, and so is drawn higher. */
  readonly v: string;
  readonly w: string;
  readonly arrows: Arrow[];
}

/** What dagre made of a link. */
export interface Placed {
  readonly upper: Rectangle;
  readonly lower: Rectangle;
  /** One in each rank between the boxes. */
  readonly bends: readonly Point[];
  readonly label: Point | undefined;
}

const LANE = 12;

const laneOf = ({ lines }: Arrow, measure: Measure): Size => {
  const { width, height } = lines.length > 0 ? measure.label(lines) : { width: 0, height: 0 };
  // Two labels side by side must not read as one.
  return { width: width + LANE, height };
};

/** The room that a link's labels need, side by side, if it has any. */
export function labelRoom({ arrows }: Link, measure: Measure): Size | undefined {
  const lanes = arrows.map((arrow) => laneOf(arrow, measure));
  const height = Math.max(...lanes.map((lane) => lane.height));
  return height > 0 ? { width: lanes.reduce((sum, { width }) => sum + width, 0), height } : undefined;
}

/** Where on a box's width a line towards `x` meets it. */
function portOf(box: Rectangle, x: number): number {
  const [centre, reach] = [box.x + box.width / 2, Math.max(1, box.width / 2 - 1.5 * LANE)];
  return centre + reach * Math.tanh((x - centre) / (reach + 40));
}

/** `rankHeights` has the tallest box around each y. Lines cross a rank upright, so none passes behind a box. */
export function routesOf(
  link: Link,
  { upper, lower, bends, label }: Placed,
  rankHeights: ReadonlyMap<number, number>,
  measure: Measure,
): [Arrow, Route][] {
  const room = labelRoom(link, measure);
  const half = (y: number): number => ((y === label?.y ? room?.height : rankHeights.get(Math.round(y))) ?? 0) / 2;
  const [top, bottom] = [upper.y + upper.height / 2, lower.y + lower.height / 2];
  let left = (label?.x ?? 0) - (room?.width ?? 0) / 2;
  return link.arrows.map((arrow, index) => {
    const { width } = laneOf(arrow, measure);
    const lane = { x: left + width / 2, y: label?.y ?? 0 };
    left += width;
    const shift = (index - (link.arrows.length - 1) / 2) * LANE;
    const middle = bends.map(({ x, y }) => (y === label?.y ? lane : { x: x + shift, y }));
    const exit = portOf(upper, bends[0]?.x ?? 0) + shift;
    const entry = portOf(lower, bends.at(-1)?.x ?? 0) + shift;
    const points = [
      { x: exit, y: upper.y + upper.height },
      { x: exit, y: top + half(top) + 6 },
      ...middle.flatMap(({ x, y }) => [-half(y), half(y)].map((dy) => ({ x, y: y + dy }))),
      { x: entry, y: bottom - half(bottom) - 10 },
      { x: entry, y: lower.y },
    ].filter((point, i, all) => point.y !== all[i - 1]?.y);
    return [arrow, { points: link.v === arrow.from ? points : points.reverse(), label: lane }];
  });
}
