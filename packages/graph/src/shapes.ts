// The SVG of each box, frame and arrow, and the room that it takes.
import { clip, escapeMarkup } from "@sd-logic/show/text";
import { frameLabel, isDimension } from "./compact.js";
import { type Arrow, type Box, COLOURS, EXIT_COLOURS, type Frame } from "./diagram.js";
import { type Point, type Rectangle, type Route, type Size, TITLE_HEIGHT } from "./geometry.js";
import type { StateName } from "./graph.js";

/** Room beside a dimension's name for a page to write its values in. */
export interface ValueRoom {
  /** The page's key for the dimension, which its row carries as `data-key`. */
  readonly key: number;
  readonly lines: number;
  readonly characters: number;
}

export type ValueRooms = ReadonlyMap<string, ValueRoom>;

// The font is monospaced so that text can be measured without a browser.
export const FONT = `font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="12"`;
const CHARACTER = 0.605 * 12;
const LINE = 15;
const PADDING = 8;
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\uff01-\uff60]/gu;

const round = (n: number): number => Math.round(n * 10) / 10;

const at = ({ x, y }: Point): string => `${round(x)},${round(y)}`;

const widthOf = (line: string): number => (line.length + (line.match(WIDE)?.length ?? 0)) * CHARACTER;

export const textSize = (lines: readonly string[]): Size => ({
  width: Math.max(0, ...lines.map(widthOf)),
  height: lines.length * LINE,
});

export const rect = ({ x, y, width, height }: Rectangle, attributes: string): string =>
  `<rect x="${round(x)}" y="${round(y)}" width="${round(width)}" height="${round(height)}" ${attributes}/>`;

/** Lines of text from `top` down. */
const text = (lines: readonly string[], top: Point, attributesOf: (index: number) => string): string =>
  lines
    .map((line, index) => {
      const position = `x="${round(top.x)}" y="${round(top.y + 11 + index * LINE)}"`;
      return `<text ${position} ${attributesOf(index)}>${escapeMarkup(line)}</text>`;
    })
    .join("");

const tooltip = (content: string | undefined): string => (content ? `<title>${escapeMarkup(content)}</title>` : "");

/** An attribute for a page's script. It is JSON, so that any name comes back as it was. */
const data = (name: string, value: unknown): string =>
  value === undefined ? "" : ` data-${name}="${escapeMarkup(JSON.stringify(value))}"`;

const stateKey = (name: StateName | undefined): string => data("state", name && [name.chart, name.state]);

const exitStroke = (exit: keyof typeof EXIT_COLOURS): string => `stroke="${EXIT_COLOURS[exit]}" stroke-width="1.6"`;

const stroke = (problem: string | undefined): string =>
  problem ? `stroke="${COLOURS.problem}" stroke-width="2.2"` : `stroke="${COLOURS.line}"`;

/** The plus of what can be unfolded, or the minus of what can be folded. */
function foldSign({ x, y }: Point, sign: "+" | "-"): string {
  const lines = `M${at({ x: x + 2.5, y: y + 5.5 })}h6${sign === "+" ? "m-3,-3v6" : ""}`;
  const outline = `M${at({ x, y })}h11v11h-11z`;
  return `<path d="${outline}${lines}" fill="#fff" stroke="${COLOURS.text}"/>`;
}

const SIGN_WIDTH = 17;

export function drawFrame(frame: Frame, place: Rectangle): string {
  const { name, label, state } = frame;
  const outline = rect(place, `rx="6" fill="${COLOURS.line}" fill-opacity="0.05" stroke="#b8c0cc"`);
  const left = place.x + 6 + (name === undefined ? 0 : SIGN_WIDTH);
  const shown = clip(frameLabel(frame), Math.max(2, Math.floor((place.x + place.width - left) / CHARACTER)));
  let title = text([shown], { x: left, y: place.y + 2 }, () => `text-anchor="start" fill="${COLOURS.line}"`);
  if (name !== undefined) {
    const area = rect({ ...place, height: TITLE_HEIGHT }, 'fill="#fff" fill-opacity="0"');
    title = `<g${data("fold", name)}>${area}${foldSign({ x: place.x + 6, y: place.y + 4 }, "-")}${title}</g>`;
  }
  return `<g class="group"${stateKey(state)}>${tooltip(label)}${outline}${title}</g>`;
}

/** A chart's outline, with its name and any lines of its path at the top. */
export function drawChartFrame(lines: readonly string[], place: Rectangle): string {
  const style = (index: number): string => (index > 0 ? `fill="${COLOURS.line}"` : 'font-weight="bold"');
  const title = text(lines, { x: place.x + 6, y: place.y + 4 }, (index) => `text-anchor="start" ${style(index)}`);
  return `<g class="chart">${rect(place, 'rx="6" fill="#f7f8fa" stroke="#b8c0cc"')}${title}</g>`;
}

/** The sizes of a box and of its parts. */
export function measureBox({ kind, lines, rows = [] }: Box, values: ValueRooms) {
  const title = textSize(lines);
  const head = lines.length > 0 ? title.height + PADDING : 0;
  const names = textSize(rows.flatMap((row) => row.lines)).width;
  const characters = Math.max(0, ...rows.map(({ name }) => (values.get(name)?.characters ?? -1) + 1));
  const heights = rows.map(({ name }) => (values.get(name)?.lines ?? 1) * LINE + 2);
  const sign = kind === "folded" ? 2 * SIGN_WIDTH : 0;
  const width = Math.max(title.width + sign, names + characters * CHARACTER) + 2 * PADDING;
  return { width, height: heights.reduce((sum, each) => sum + each, head + (rows.length > 0 ? 2 : 0)), names, heights };
}

function drawRow({ kind, name, lines, problem }: Box, place: Rectangle, names: number, room?: ValueRoom): string {
  const [left, y] = [place.x + PADDING - 1, place.y + 1];
  const colour = problem ? COLOURS.problem : COLOURS.text;
  const content =
    rect(place, `fill="${COLOURS[kind]}"`) +
    text(lines, { x: left, y }, () => `fill="${colour}"`) +
    text(Array<string>(room?.lines ?? 0).fill(""), { x: left + names + CHARACTER, y }, () => 'class="value"');
  const keys = data("dimension", name) + data("key", room?.key);
  return `<g class="${kind}${problem ? " problem" : ""}"${keys} text-anchor="start">${tooltip(problem ?? name)}${content}</g>`;
}

export function drawBox(box: Box, place: Rectangle, values: ValueRooms): string {
  const { id, kind, name, lines, problem, state, rows = [] } = box;
  const { names, heights } = measureBox(box, values);
  const rowsHeight = heights.reduce((sum, each) => sum + each, rows.length > 0 ? 2 : 0);
  const top = place.y + (place.height - rowsHeight - lines.length * LINE) / 2;
  const isEnd = kind === "point" || (kind === "failure" && !state);
  const title = text(lines, { x: place.x + place.width / 2, y: top }, (index) => {
    if (index > 0) return `fill="${problem ? COLOURS.problem : "#4d5766"}"`;
    return `fill="${problem ? COLOURS.problem : COLOURS.text}"${isEnd ? "" : ' font-weight="bold"'}`;
  });
  const radius = state ? 7 : isEnd ? 11 : 3;
  const border = kind === "failure" ? exitStroke("failure") : state ? exitStroke("exit") : stroke(problem);
  const outline = rect(place, `rx="${radius}" fill="${COLOURS[kind]}" ${border}`);
  const sign = kind === "folded" ? foldSign({ x: place.x + 6, y: top + 2 }, "+") : "";
  const isNode = box.rows !== undefined && !isDimension(box);
  const keys = isNode ? data(kind === "folded" ? "unfold" : "node", name) : stateKey(state);
  const classes = `${isDimension(box) ? "dimensions" : state ? "state" : kind}${problem ? " problem" : ""}`;
  let y = place.y + place.height - rowsHeight + 1;
  const list = rows.map((row, index) => {
    const area = { x: place.x + 1, y, width: place.width - 2, height: heights[index] ?? 0 };
    y += area.height;
    return drawRow(row, area, names, values.get(row.name));
  });
  const head = `<g class="${classes}"${keys}>${tooltip(problem ?? name)}${outline}${sign}${title}</g>`;
  return `<g data-box="${id}">${head}${list.join("")}</g>`;
}

/** A path from the first point to the last, with the corners between them rounded. */
function curve({ points, corner = 24 }: Route): string {
  function towards(from: Point, to: Point): Point {
    const part = Math.min(0.5, corner / Math.hypot(to.x - from.x, to.y - from.y));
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

const TONES = { line: COLOURS.line, problem: COLOURS.problem, ...EXIT_COLOURS };

export const ARROWHEADS: string = Object.entries(TONES)
  .map(
    ([tone, colour]) =>
      `<marker id="${tone}-head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="8" markerHeight="8" ` +
      `markerUnits="userSpaceOnUse" orient="auto"><path d="M0,0L10,5L0,10z" fill="${colour}"/></marker>`,
  )
  .join("");

const toneOf = ({ problem, exit }: Arrow): keyof typeof TONES => (problem ? "problem" : (exit ?? "line"));

const endsOf = ({ from, to }: Arrow): string => `data-ends="${from} ${to}"`;

export function drawArrow(arrow: Arrow, route: Route): string {
  const { past, exit, problem } = arrow;
  const dashes = past ? ' stroke-dasharray="5 4"' : "";
  const head = `marker-end="url(#${toneOf(arrow)}-head)"`;
  const path = `<path d="${curve(route)}" fill="none" ${exit ? exitStroke(exit) : stroke(problem)}${dashes} ${head}/>`;
  const classes = `${past ? "past" : (exit ?? "now")}${problem ? " problem" : ""}`;
  return `<g class="${classes}" ${endsOf(arrow)}>${tooltip(problem)}${path}</g>`;
}

/** It is drawn after all arrows, so that none crosses it out. */
export function drawArrowLabel(arrow: Arrow, { label }: Route): string {
  const { width, height } = textSize(arrow.lines);
  const [top, tone] = [{ x: label.x, y: label.y - height / 2 }, toneOf(arrow)];
  const ground = rect({ x: top.x - width / 2 - 2, y: top.y, width: width + 4, height }, 'rx="4" fill="#fff"');
  const words = text(arrow.lines, top, () => `fill="${tone === "line" ? "#4d5766" : TONES[tone]}"`);
  return `<g class="label" ${endsOf(arrow)}>${tooltip(arrow.problem)}${ground}${words}</g>`;
}
