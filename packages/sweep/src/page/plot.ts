// One column against one axis, as SVG: for each bin, the mean of its cases and the range that they cover.
import { html, type Markup } from "@sd-logic/report/document/markup";
import { clip, count } from "@sd-logic/show/text";
import { type Bins, short } from "./bins.js";

const [WIDTH, HEIGHT] = [420, 230];
const [LEFT, RIGHT, TOP, BOTTOM] = [62, 412, 10, 204];
const CHAR_WIDTH = 8;

/** The finite numbers of a bin. */
export class Spread {
  count = 0;
  mean = 0;
  min = Infinity;
  max = -Infinity;

  add(value: number | undefined): void {
    if (value === undefined || !Number.isFinite(value)) return;
    this.count++;
    this.mean += value / this.count - this.mean / this.count;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }
}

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

const markText = (mark: number): string => (Math.abs(mark) >= 1e7 ? mark.toExponential() : `${mark}`);

/** The end of a long name, such as a path, tells more than its start. */
const tail = (label: string): string => (label.length > 14 ? `…${[...label].slice(-13).join("")}` : label);

function xLabels({ labels }: Bins, xOf: (bin: number) => number): Markup[] {
  const widest = (Math.max(...labels.map((label) => tail(label).length)) + 2) * CHAR_WIDTH;
  const stride = Math.ceil((widest * labels.length) / (RIGHT - LEFT));
  return labels.flatMap((label, bin) =>
    bin % stride === 0 && xOf(bin) + widest / 2 - CHAR_WIDTH <= WIDTH
      ? html`<text x="${xOf(bin)}" y="${BOTTOM + 18}" text-anchor="middle">${tail(label)}</text>`
      : [],
  );
}

/** With `ranges` false, only the means are drawn, from 0 up. */
export function plot(column: string, bins: Bins, spreads: readonly Spread[], ranges = true): Markup {
  const title = html`<figcaption><b>${column}</b> against <b>${bins.name}</b></figcaption>`;
  const filled = [...spreads.entries()].filter(([, spread]) => spread.count > 0);
  if (filled.length === 0)
    return html`<figure>${title}<p class="muted">No case that passed has a finite number.</p></figure>`;
  const reach = ranges ? filled.flatMap(([, { min, max }]) => [min, max]) : [0, ...filled.map(([, { mean }]) => mean)];
  const marks = marksOf(Math.min(...reach), Math.max(...reach));
  const [low, high] = [marks[0] as number, marks.at(-1) as number];
  const round = (place: number): number => Math.round(place * 10) / 10;
  const xOf = (bin: number): number => round(LEFT + ((bin + 0.5) * (RIGHT - LEFT)) / spreads.length);
  const yOf = (value: number): number =>
    round(BOTTOM - ((value / 2 - low / 2) / (high / 2 - low / 2) || 0) * (BOTTOM - TOP));
  const grid = marks.map(
    (mark) =>
      html`<path class="grid" d="M${LEFT} ${yOf(mark)}H${RIGHT}"/><text x="${LEFT - 6}" y="${yOf(mark) + 4}" text-anchor="end">${markText(mark)}</text>`,
  );
  const points = filled.map(([bin, { count: cases, mean, min, max }]) => {
    const range = ranges ? html`<path class="range" d="M${xOf(bin)} ${yOf(min)}V${yOf(max)}"/>` : "";
    const covered = ranges && min < max ? `, from ${short(min)} to ${short(max)}` : "";
    const told = `${bins.name} ${clip(bins.labels[bin] as string, 200)}: ${short(mean)}${covered} (n = ${count(cases)})`;
    return html`<g><title>${told}</title>${range}<circle cx="${xOf(bin)}" cy="${yOf(mean)}" r="3.5"/></g>`;
  });
  const line = bins.ordered
    ? html`<polyline points="${filled.map(([bin, { mean }]) => `${xOf(bin)},${yOf(mean)} `)}"/>`
    : "";
  return html`<figure>${title}<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${column} against ${bins.name}">${grid}${xLabels(bins, xOf)}${line}${points}</svg></figure>
`;
}
