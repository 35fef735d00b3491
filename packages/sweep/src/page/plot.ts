// One column against one axis, as SVG: for each bin, the mean of its cases and the range that they cover.
import { html, type Markup } from "@sd-logic/report/document/markup";
import { clip, count } from "@sd-logic/show/text";
import { BOTTOM, figure, LEFT, RIGHT, roundPixel, tail, WIDTH, yAxisOver } from "./axes.js";
import { type Bins, short } from "./bins.js";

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
  const filled = [...spreads.entries()].filter(([, spread]) => spread.count > 0);
  if (filled.length === 0) return figure(column, bins.name, "No case that passed has a finite number.");
  const reach = ranges ? filled.flatMap(([, { min, max }]) => [min, max]) : [0, ...filled.map(([, { mean }]) => mean)];
  const { yOf, grid } = yAxisOver(reach);
  const xOf = (bin: number): number => roundPixel(LEFT + ((bin + 0.5) * (RIGHT - LEFT)) / spreads.length);
  const points = filled.map(([bin, { count: cases, mean, min, max }]) => {
    const range = ranges ? html`<path class="range" d="M${xOf(bin)} ${yOf(min)}V${yOf(max)}"/>` : "";
    const covered = ranges && min < max ? `, from ${short(min)} to ${short(max)}` : "";
    const told = `${bins.name} ${clip(bins.labels[bin] as string, 200)}: ${short(mean)}${covered} (n = ${count(cases)})`;
    return html`<g><title>${told}</title>${range}<circle cx="${xOf(bin)}" cy="${yOf(mean)}" r="3.5"/></g>`;
  });
  const line = bins.ordered
    ? html`<polyline points="${filled.map(([bin, { mean }]) => `${xOf(bin)},${yOf(mean)} `)}"/>`
    : "";
  return figure(column, bins.name, html`${grid}${xLabels(bins, xOf)}${line}${points}`);
}
