// How plots are drawn.

import { rounded } from "@sd-logic/show/show";
import type uPlot from "uplot";

export const RUN_COLOURS = ["#2563c9", "#e06c00"] as const;

/** The runs' colours come last, so that they mostly mean a run. */
const PALETTE = "#1a9156 #b13fb8 #0d8aa0 #96690f #e0508c #56606e #6f8c10 #6a4fd8 #a83c2e #17335f"
  .split(" ")
  .concat(RUN_COLOURS);

export const MARK_COLOUR = "#d1242f";

/** Pale, so that a name can be read on each. */
const STATE_FILLS = "#a8c7f5 #f8cd94 #a6ddb5 #dbbdf2 #f5b5bf #9edce3 #e5dc8e #c6ccd6 #cde39a #e3c0a8".split(" ");

export const stateFill = (index: number): string => STATE_FILLS[index % STATE_FILLS.length] as string;

export const FONT = "11px system-ui, sans-serif";

export interface Pen {
  readonly colour: string;
  readonly width: number;
  readonly dashed: boolean;
}

/** Colour tells the runs of a lone line apart. Of several lines it tells the lines apart, and run B is dashed. */
export function penOf(line: number, lines: number, run: number, runs: number): Pen {
  const colour = (lines === 1 ? RUN_COLOURS[run] : PALETTE[line % PALETTE.length]) as string;
  // Run A is the wider, so that it shows from under an equal run B.
  return { colour, width: lines === 1 && run < runs - 1 ? 2.25 : 1.25, dashed: lines > 1 && run > 0 };
}

export const AXIS: uPlot.Axis = {
  font: FONT,
  labelFont: FONT,
  stroke: "#59636f",
  grid: { stroke: "#eceff3", width: 1 },
  ticks: { show: false },
  gap: 4,
};

/** An axis's numbers, with just the digits that tell them apart. */
export function axisTexts(splits: readonly number[]): string[] {
  const [first = 0, second = first + 1] = splits;
  const largest = Math.max(...splits.map(Math.abs));
  const digits = Math.min(15, Math.max(1, Math.ceil(Math.log10(largest / Math.abs(second - first))) + 2) || 1);
  const write = (n: number): string =>
    largest >= 1e7 && digits < 6 && n !== 0 ? Number(n.toPrecision(digits)).toExponential() : rounded(n + 0, digits);
  return splits.map(write);
}

/** uPlot's steps between an axis's numbers stop well short of what a double can hold. */
export function axisSteps(min: number, max: number): number[] {
  const power = Math.floor(Math.log10(max - min));
  return [-2, -1, 0, 1].flatMap((shift) => [1, 2, 5].map((digit) => Number(`${digit}e${power + shift}`)));
}

/** An axis of any magnitude. */
export const NUMBER_AXIS: uPlot.Axis = {
  ...AXIS,
  incrs: (_, __, min, max) => axisSteps(min, max),
  splits(_, __, min, max, step) {
    const first = Math.ceil(min / step);
    return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) =>
      Number(((first + i) * step).toPrecision(15)),
    );
  },
  values: (_, splits) => axisTexts(splits),
};

/** Runs `draw` in CSS pixels from the plot area's corner, clipped to that area. */
export function paint({ ctx, bbox }: uPlot, draw: (pen: CanvasRenderingContext2D) => void): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.translate(bbox.left, bbox.top);
  ctx.scale(devicePixelRatio, devicePixelRatio);
  ctx.setLineDash([]);
  ctx.font = FONT;
  ctx.lineJoin = "round";
  draw(ctx);
  ctx.restore();
}

/** The size of the plot area, in CSS pixels. */
export const areaOf = ({ bbox }: uPlot): { width: number; height: number } => ({
  width: bbox.width / devicePixelRatio,
  height: bbox.height / devicePixelRatio,
});
