// Where a diagram's boxes, arrows and frames go.
import { Graph, layout } from "@dagrejs/dagre";
import { columnLayout } from "./column-layout.js";
import type { Diagram } from "./diagram.js";
import { type Layout, MARGIN, type Measure, NOWHERE, type Rectangle } from "./geometry.js";
import { type Link, labelRoom, routesOf } from "./routes.js";
import { uncross } from "./uncross.js";

/** dagre's time grows with the boxes and the ranks that arrows cross. A page can wait for this many. */
const MAX_WORK = 600;

/** dagre's ways to line boxes up. Which is best depends on the graph, so a small one tries them all. */
const ALIGNMENTS = [{}, { align: "UL" }, { align: "UR" }, { align: "DL" }, { align: "DR" }] as const;
const SMALL_WORK = 150;

type Alignment = (typeof ALIGNMENTS)[number];

/** All links point along the order of a tick, so that the picture reads in that order. */
function linksOf({ boxes, arrows }: Diagram): Link[] {
  const order = new Map(boxes.map(({ id }, index) => [id, index]));
  const at = (id: string): number => order.get(id) ?? 0;
  const links = new Map<string, Link>();
  for (const arrow of arrows) {
    const [v, w] = at(arrow.from) < at(arrow.to) ? [arrow.from, arrow.to] : [arrow.to, arrow.from];
    const link = links.get(v + w) ?? { v, w, arrows: [] };
    link.arrows.push(arrow);
    links.set(v + w, link);
  }
  for (const link of links.values()) link.arrows.sort((a, b) => Number(a.past) - Number(b.past));
  return [...links.values()].sort((a, b) => at(a.w) - at(b.w));
}

function workOf(links: readonly Link[]): number {
  const ranks = new Map<string, number>();
  const rank = (id: string): number => ranks.get(id) ?? 0;
  for (const { v, w } of links) ranks.set(w, Math.max(rank(w), rank(v) + 1));
  return links.reduce((sum, { v, w }) => sum + rank(w) - rank(v), 0);
}

function layeredLayout(diagram: Diagram, links: readonly Link[], measure: Measure, alignment: Alignment): Layout {
  const { boxes, frames } = diagram;
  const graph = new Graph({ compound: true });
  graph.setGraph({
    ...alignment,
    // Data flow needs more room to turn in than a chart's exits do.
    ranksep: diagram.arrows.every(({ exit }) => exit) ? 36 : 60,
    nodesep: 16,
    edgesep: 14,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  for (const { id, parent } of frames) {
    graph.setNode(id, {});
    if (parent) graph.setParent(id, parent.id);
  }
  for (const box of boxes) {
    graph.setNode(box.id, measure.box(box));
    if (box.frame) graph.setParent(box.id, box.frame.id);
  }
  for (const link of links) {
    graph.setEdge(link.v, link.w, { ...labelRoom(link, measure), labelpos: "c" });
  }
  layout(graph, {
    customOrder(inner: Graph, order: (graph: Graph) => void) {
      order(inner);
      uncross(inner);
    },
  });

  const places = new Map<string, Rectangle>();
  for (const { id } of [...frames, ...boxes]) {
    const { x, y, width, height } = graph.node(id);
    places.set(id, { x: x - width / 2, y: y - height / 2, width, height });
  }
  const rankHeights = new Map<number, number>();
  for (const { y, height } of boxes.map(({ id }) => graph.node(id))) {
    rankHeights.set(Math.round(y), Math.max(height, rankHeights.get(Math.round(y)) ?? 0));
  }
  const routes = new Map(
    links.flatMap((link) => {
      const { points, x, y } = graph.edge(link.v, link.w);
      const [upper = NOWHERE, lower = NOWHERE] = [places.get(link.v), places.get(link.w)];
      const label = x === undefined ? undefined : { x, y };
      return routesOf(link, { upper, lower, bends: points.slice(1, -1), label }, rankHeights, measure);
    }),
  );
  // dagre's size leaves out the bends of arrows.
  const { width, height } = graph.graph();
  const bends = [...routes.values()].flatMap(({ points }) => points.map(({ x }) => x));
  const left = bends.reduce((least, x) => Math.min(least, x - MARGIN), 0);
  const right = bends.reduce((most, x) => Math.max(most, x + MARGIN), width);
  return { x: left, y: 0, width: right - left, height, places, routes };
}

/** How far all arrows go sideways. It is less where fewer of them cross. */
function sidewaysTravel({ routes }: Layout): number {
  const steps = [...routes.values()].flatMap(({ points }) => points.map(({ x }, i) => x - (points[i - 1]?.x ?? x)));
  return steps.reduce((sum, step) => sum + Math.abs(step), 0);
}

function layeredLayouts(diagram: Diagram, measure: Measure): Layout[] {
  const links = linksOf(diagram);
  const work = diagram.boxes.length + workOf(links);
  if (work === 0 || work > MAX_WORK) return [];
  try {
    const tried = work > SMALL_WORK ? ALIGNMENTS.slice(0, 1) : ALIGNMENTS;
    return tried.map((alignment) => layeredLayout(diagram, links, measure, alignment));
  } catch {
    // dagre gives up on some arrangements of frames.
    return [];
  }
}

const leastBy = (layouts: readonly Layout[], cost: (layout: Layout) => number): Layout =>
  layouts.reduce((best, next) => (cost(next) < cost(best) ? next : best));

/** Lays a diagram out in layers, or in one column where layers would be wider than `maxWidth`. */
export function layOut(diagram: Diagram, measure: Measure, maxWidth: number): Layout {
  const layered = layeredLayouts(diagram, measure);
  const fitting = layered.filter(({ width }) => width <= maxWidth);
  if (fitting.length > 0) return leastBy(fitting, (each) => sidewaysTravel(each) + each.width);
  return leastBy([...layered, columnLayout(diagram, measure)], ({ width }) => width);
}
