// A graph as a picture that stands alone or inside a page. It has no scripts, style sheets or links.
import { escapeMarkup } from "@sd-logic/show/text";
import { chartsOf, type GraphView } from "./charts.js";
import { compactFlow, titleLines, wrapped } from "./compact.js";
import { type Diagram, diagramOf } from "./diagram.js";
import { MARGIN, type Measure, NOWHERE } from "./geometry.js";
import type { Graph } from "./graph.js";
import { layOut } from "./layout.js";
import {
  ARROWHEADS,
  drawArrow,
  drawArrowLabel,
  drawBox,
  drawChartFrame,
  drawFrame,
  FONT,
  measureBox,
  rect,
  textSize,
  type ValueRooms,
} from "./shapes.js";
import { type Picture, tile } from "./tile.js";

export interface SvgOptions {
  /** The width to keep within, where a layout can. */
  readonly maxWidth?: number;
  readonly values?: ValueRooms | undefined;
}

function draw(diagram: Diagram, maxWidth: number, values: ValueRooms): Picture {
  const measure: Measure = {
    label: textSize,
    box(box) {
      const { width, height } = measureBox(box, values);
      return { width, height };
    },
  };
  const { places, routes, ...area } = layOut(diagram, measure, maxWidth);
  const lines = [
    ...diagram.frames.map((frame) => drawFrame(frame, places.get(frame.id) ?? NOWHERE)),
    ...Array.from(routes, ([arrow, route]) => drawArrow(arrow, route)),
    ...[...routes].flatMap(([arrow, route]) => (arrow.lines.length > 0 ? drawArrowLabel(arrow, route) : [])),
    ...diagram.boxes.map((box) => drawBox(box, places.get(box.id) ?? NOWHERE, values)),
  ];
  return { ...area, lines };
}

/** A chart is laid out without its frame, which is then drawn around it and its title. */
function drawChart(chart: Diagram, maxWidth: number): Picture {
  const boxes = chart.boxes.map((box) => ({ ...box, frame: undefined }));
  const inner = draw(wrapped({ ...chart, boxes, frames: [] }), maxWidth - MARGIN, new Map());
  const title = titleLines(chart.title);
  const size = textSize(title);
  const width = Math.max(inner.width - MARGIN, size.width + 12);
  const x = inner.x + (inner.width - width) / 2;
  const frame = { x, y: inner.y - size.height, width, height: inner.height + size.height - MARGIN / 2 };
  const area = { x: x - MARGIN, y: frame.y - MARGIN, width: width + 2 * MARGIN, height: frame.height + 2 * MARGIN };
  return { ...area, lines: [drawChartFrame(title, frame), ...inner.lines] };
}

export function toSvg(graph: Graph, view: GraphView = "both", options: SvgOptions = {}): string {
  const { maxWidth = 1400, values = new Map() } = options;
  const flow = view === "states" ? [] : [draw(compactFlow(diagramOf(graph)), maxWidth, values)];
  const charts = view === "flow" ? [] : chartsOf(graph).map((chart) => drawChart(chart, maxWidth));
  // The charts stay together, beside the flow if there is room for the widest, and else under it.
  const beside = maxWidth - (flow[0]?.width ?? 0);
  const room = charts.every(({ width }) => width <= beside) ? beside : maxWidth;
  const { lines, ...whole } = tile([...flow, ...(charts.length > 0 ? [tile(charts, room)] : [])], maxWidth);
  const [width, height] = [Math.ceil(whole.width), Math.ceil(whole.height)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
      `${FONT} text-anchor="middle" aria-label="${escapeMarkup(graph.name)}">`,
    `<defs>${ARROWHEADS}</defs>`,
    rect({ x: 0, y: 0, width, height }, 'fill="#fff"'),
    ...lines,
    "</svg>\n",
  ].join("\n");
}
