import { clip, escapeMarkup } from "@sd-logic/show/text";
import { chartsOf } from "./charts.js";
import { type Arrow, type Box, COLOURS, type Diagram, diagramOf, type Frame } from "./diagram.js";
import { type Measure, NOWHERE, type Point, type Rectangle, type Route, type Size } from "./geometry.js";
import type { Graph, StateName } from "./graph.js";
import { layOut } from "./layout.js";
import { type Picture, stack } from "./stack.js";

/** Room in a dimension's box for a page to write its values in. */
export interface Slots {
  /** The page's key for the dimension, which the box carries as `data-key`. */
  readonly key: number;
  readonly lines: number;
  readonly characters: number;
}

// The font is monospaced so that text can be measured without a browser.
const FONT = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const FONT_SIZE = 12;
const CHARACTER = 0.605 * FONT_SIZE;
const LINE = 15;
const CORNER = 24;
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\uff01-\uff60]/gu;

const round = (n: number): number => Math.round(n * 10) / 10;

const at = ({ x, y }: Point): string => `${round(x)},${round(y)}`;

const widthOf = (line: string): number => (line.length + (line.match(WIDE)?.length ?? 0)) * CHARACTER;

const textSize = (lines: readonly string[]): Size => ({
  width: Math.max(...lines.map(widthOf)),
  height: lines.length * LINE,
});

const rect = ({ x, y, width, height }: Rectangle, attributes: string): string =>
  `<rect x="${round(x)}" y="${round(y)}" width="${round(width)}" height="${round(height)}" ${attributes}/>`;

/** Lines of text around `centre`. */
function text(lines: readonly string[], centre: Point, attributesOf: (index: number) => string): string {
  const top = centre.y - (lines.length * LINE) / 2 + FONT_SIZE - 1;
  const element = (line: string, index: number): string =>
    `<text x="${round(centre.x)}" y="${round(top + index * LINE)}" ${attributesOf(index)}>${escapeMarkup(line)}</text>`;
  return lines.map(element).join("");
}

const tooltip = (content: string | undefined): string => (content ? `<title>${escapeMarkup(content)}</title>` : "");

const EXIT_STROKE = `stroke="${COLOURS.exit}" stroke-width="1.6"`;

const stroke = (problem: string | undefined): string =>
  problem ? `stroke="${COLOURS.problem}" stroke-width="2.2"` : `stroke="${COLOURS.line}"`;

/** Lets a page light a state, by `[chart, state]` in JSON. */
const stateKey = (name: StateName | undefined): string =>
  name ? ` data-state="${escapeMarkup(JSON.stringify([name.chart, name.state]))}"` : "";

const holdsValue = ({ kind }: Box): boolean => kind === "dimension" || kind === "param";

function drawFrame({ label, state }: Frame, place: Rectangle): string {
  const outline = rect(place, `rx="8" fill="${COLOURS.line}" fill-opacity="0.06" stroke="#b8c0cc"`);
  const name = escapeMarkup(clip(label, Math.max(2, Math.floor((place.width - 10) / (0.9 * CHARACTER)))));
  const position = `x="${round(place.x + 6)}" y="${round(place.y + 13)}" text-anchor="start"`;
  return `<g class="group"${stateKey(state)}>${tooltip(label)}${outline}<text ${position} font-size="90%" fill="${COLOURS.line}">${name}</text></g>`;
}

function drawBox(box: Box, place: Rectangle, slots: Slots | undefined): string {
  const { kind, name, lines, problem, state } = box;
  const isNode = !holdsValue(box) && kind !== "point";
  const centre = { x: place.x + place.width / 2, y: place.y + place.height / 2 };
  const content = text([...lines, ...Array<string>(slots?.lines ?? 0).fill("")], centre, (index) => {
    if (index >= lines.length) return 'class="value"';
    if (index > 0) return `font-size="90%" fill="${problem ? COLOURS.problem : COLOURS.line}"`;
    return `fill="${problem ? COLOURS.problem : COLOURS.text}"${isNode ? ' font-weight="bold"' : ""}`;
  });
  const border = state ? EXIT_STROKE : stroke(problem);
  const outline = rect(place, `rx="${state ? 7 : isNode ? 2 : 12}" fill="${COLOURS[kind]}" ${border}`);
  const key = slots ? ` data-key="${slots.key}"` : stateKey(state);
  return `<g class="${kind}${problem ? " problem" : ""}"${key}>${tooltip(problem ?? name)}${outline}${content}</g>`;
}

/** A path from the first point to the last, with the corners between them rounded. */
function curve(points: readonly Point[]): string {
  function towards(from: Point, to: Point): Point {
    const part = Math.min(0.5, CORNER / Math.hypot(to.x - from.x, to.y - from.y));
    return { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) };
  }
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      if (!before || !after) return `${before ? "L" : "M"}${at(point)}`;
      if (before.x === point.x && after.x === point.x) return "";
      return `L${at(towards(point, before))}Q${at(point)} ${at(towards(point, after))}`;
    })
    .join("");
}

function drawArrow({ past, exit, problem, lines }: Arrow, { points, label }: Route): string {
  const dashes = past ? ' stroke-dasharray="5 4"' : "";
  const tone = problem ? "problem" : exit ? "exit" : "line";
  const head = `marker-end="url(#${tone}-head)"`;
  let content = `<path d="${curve(points)}" fill="none" ${exit ? EXIT_STROKE : stroke(problem)}${dashes} ${head}/>`;
  if (lines.length > 0) {
    const { width, height } = textSize(lines);
    content += rect({ x: label.x - width / 2, y: label.y - height / 2, width, height }, 'rx="4" fill="#fff"');
    content += text(lines, label, () => `font-size="90%" fill="${COLOURS[tone]}"`);
  }
  return `<g class="${past ? "past" : exit ? "exit" : "now"}${problem ? " problem" : ""}">${tooltip(problem)}${content}</g>`;
}

const marker = (tone: keyof typeof COLOURS): string =>
  `<marker id="${tone}-head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="8" markerHeight="8" ` +
  `markerUnits="userSpaceOnUse" orient="auto"><path d="M0,0L10,5L0,10z" fill="${COLOURS[tone]}"/></marker>`;

const widened = (area: Rectangle, by: number): Rectangle => ({ ...area, x: area.x - by / 2, width: area.width + by });

/** A picture that stands alone or inside a page. It has no scripts, style sheets or links. */
export function toSvg(graph: Graph, slots: ReadonlyMap<string, Slots> = new Map()): string {
  const diagram = diagramOf(graph);
  const slotsOf = (box: Box): Slots | undefined => (holdsValue(box) ? slots.get(box.name) : undefined);
  const measure: Measure = {
    label: textSize,
    box(box) {
      const { width, height } = textSize(box.lines);
      const { lines = 0, characters = 0 } = slotsOf(box) ?? {};
      return { width: Math.max(width, characters * CHARACTER) + 22, height: height + lines * LINE + 11 };
    },
  };
  function draw(part: Diagram): Picture {
    const { places, routes, ...area } = layOut(part, measure);
    // A chart is one frame, which grows to hold its title.
    const [whole] = part === diagram ? [] : part.frames;
    const extra = whole ? Math.max(0, widthOf(whole.label) + 12 - (places.get(whole.id)?.width ?? 0)) : 0;
    const place = (id: string): Rectangle => widened(places.get(id) ?? NOWHERE, id === whole?.id ? extra : 0);
    const lines = [
      ...part.frames.map((frame) => drawFrame(frame, place(frame.id))),
      ...Array.from(routes, ([arrow, route]) => drawArrow(arrow, route)),
      ...part.boxes.map((box) => drawBox(box, place(box.id), slotsOf(box))),
    ];
    return { ...widened(area, extra), lines };
  }
  const { lines, ...whole } = stack(chartsOf(graph).map(draw), draw(diagram));
  const [x, y, width, height] = [
    Math.floor(whole.x),
    Math.floor(whole.y),
    Math.ceil(whole.width),
    Math.ceil(whole.height),
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}" ` +
      `font-family="${FONT}" font-size="${FONT_SIZE}" text-anchor="middle" aria-label="${escapeMarkup(diagram.title)}">`,
    `<defs>${(["line", "problem", "exit"] as const).map(marker).join("")}</defs>`,
    rect({ x, y, width, height }, 'fill="#fff"'),
    ...lines,
    "</svg>\n",
  ].join("\n");
}
