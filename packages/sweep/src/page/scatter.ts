// One number against another, as SVG, with a dot for each trial of a search.
import { html, type Markup } from "@sd-logic/report/document/markup";
import { BOTTOM, figure, LEFT, markText, RIGHT, scaleOver, tail, yAxisOver } from "./axes.js";

export interface Dot {
  readonly x: number;
  readonly y: number;
  /** Shown when it is pointed at. */
  readonly text: string;
  readonly kind?: "failed" | "best" | undefined;
}

interface ScatterOptions {
  /** For an x that is the index of one of these. */
  readonly labels?: readonly string[] | undefined;
  /** Joins the dots by steps, each level with the dot before it, as far as this x. */
  readonly stepsTo?: number;
  /** Keeps 0 on the y axis, and marks it. */
  readonly zero?: boolean;
}

export function scatter(yName: string, xName: string, all: readonly Dot[], options: ScatterOptions = {}): Markup {
  const { labels, stepsTo, zero } = options;
  const dots = all.filter(({ y }) => Number.isFinite(y));
  if (dots.length === 0) return figure(yName, xName, "No run has a finite number.");
  const { yOf, grid } = yAxisOver([...dots.map(({ y }) => y), ...(zero ? [0] : [])]);
  const xs = labels ? [-0.5, labels.length - 0.5] : [...dots.map(({ x }) => x), ...(stepsTo ? [0, stepsTo] : [])];
  const { marks, at: xOf } = scaleOver(xs, LEFT + 8, RIGHT - 16);
  const stride = Math.ceil((labels?.length ?? 1) / 4);
  const texts = labels
    ? labels.flatMap((label, i) => (i % stride === 0 ? [[i, tail(label)] as const] : []))
    : marks.map((mark) => [mark, markText(mark)] as const);
  const xAxis = texts.map(
    ([x, text]) => html`<text x="${xOf(x)}" y="${BOTTOM + 18}" text-anchor="middle">${text}</text>`,
  );
  const limit = zero ? html`<path class="limit" d="M${LEFT} ${yOf(0)}H${RIGHT}"/>` : "";
  const path = dots.map(({ x, y }, i) => (i === 0 ? `M${xOf(x)} ${yOf(y)}` : `H${xOf(x)}V${yOf(y)}`)).join("");
  const steps = stepsTo ? html`<path class="steps" d="${path}H${xOf(stepsTo)}"/>` : "";
  const circles = dots
    .toSorted((a, b) => Number(a.kind === "best") - Number(b.kind === "best"))
    .map(
      ({ x, y, text, kind = "passed" }) =>
        html`<circle class="${kind}" cx="${xOf(x)}" cy="${yOf(y)}" r="${kind === "best" ? 5 : 3}"><title>${text}</title></circle>`,
    );
  return figure(yName, xName, html`${grid}${xAxis}${limit}${steps}${circles}`);
}
