// The frame and the axes that all plots share.
import { html, type Markup } from "@sd-logic/report/document/markup";

export const WIDTH = 420;
const HEIGHT = 230;
export const LEFT = 62;
export const RIGHT = 412;
const TOP = 10;
export const BOTTOM = 204;

/** Round numbers, from one at or below `least` to one at or above `greatest`. */
function marksOf(least: number, greatest: number): number[] {
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  const rough = greatest / 4 - least / 4 > size * 1e-10 ? greatest / 4 - least / 4 : size / 10 || 0.25;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const length = Math.max(2, Math.ceil(greatest / step) - first + 1);
  const marks = Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  return marks.length > 1 && marks.every(Number.isFinite) ? marks : [least, greatest];
}

export const markText = (mark: number): string => (Math.abs(mark) >= 1e7 ? mark.toExponential() : `${mark}`);

/** The end of a long name, such as a path, tells more than its start. */
export const tail = (label: string): string => (label.length > 14 ? `…${[...label].slice(-13).join("")}` : label);

export const roundPixel = (place: number): number => Math.round(place * 10) / 10;

/** Round marks that cover `values`, and where a value lies if the first mark is at the pixel `from` and the last at `to`. */
export function scaleOver(
  values: readonly number[],
  from: number,
  to: number,
): { marks: number[]; at(value: number): number } {
  const marks = marksOf(Math.min(...values), Math.max(...values));
  const [low, high] = [marks[0] as number, marks.at(-1) as number];
  return { marks, at: (value) => roundPixel(from + ((value / 2 - low / 2) / (high / 2 - low / 2) || 0) * (to - from)) };
}

export function yAxisOver(values: readonly number[]): { yOf(value: number): number; grid: Markup[] } {
  const { marks, at: yOf } = scaleOver(values, BOTTOM, TOP);
  const grid = marks.map(
    (mark) =>
      html`<path class="grid" d="M${LEFT} ${yOf(mark)}H${RIGHT}"/><text x="${LEFT - 6}" y="${yOf(mark) + 4}" text-anchor="end">${markText(mark)}</text>`,
  );
  return { yOf, grid };
}

/** A drawing under its caption, or the reason why there is none. */
export function figure(yName: string, xName: string, drawing: Markup | string): Markup {
  const content =
    typeof drawing === "string"
      ? html`<p class="muted">${drawing}</p>`
      : html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${yName} against ${xName}">${drawing}</svg>`;
  return html`<figure><figcaption><b>${yName}</b> against <b>${xName}</b></figcaption>${content}</figure>\n`;
}
