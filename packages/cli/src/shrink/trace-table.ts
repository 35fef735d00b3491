// What is left of a run's inputs after a shrink, as lines to print.
import { isDeepStrictEqual } from "node:util";
import { ABSENT, declarationOf } from "@sd-logic/core/internal";
import { show } from "@sd-logic/show/show";
import { withUnit } from "@sd-logic/show/text";
import type { Input, Shrunk } from "@sd-logic/sweep/shrink";
import { aligned } from "../output/table.js";

/** The most rows that are printed. Those nearest the failure are kept. */
const ROWS = 40;
const CELL = 60;

const NO_INPUTS =
  "The model has no input to simplify, so the seed brings the failure. Say what the world may do with vary, and shrink can cut that down.";

const headingOf = ({ node, column: { sd }, source }: Input): string =>
  source === "task" ? `result of ${node}` : withUnit(sd.name, sd.unit);

const textOf = ({ source }: Input, value: unknown): string =>
  value === ABSENT || (source === "task" && value === undefined) ? "" : show(value, CELL);

const rangeText = (from: number, to: number): string => (from === to ? `${from}` : `${from}..${to}`);

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const [head, ...lines] = aligned([headings, ...rows.slice(-ROWS)]);
  const skipped = rows.length > ROWS ? [`… ${rows.length - ROWS} earlier rows, which sd-logic export gives`] : [];
  return [head as string, ...skipped, ...lines];
}

/** The inputs that are replayed, tick by tick. */
function tickLines({ inputs, trace }: Shrunk, firstTick: number): string[] {
  // A parameter at its default, or a task that gives nothing, has no part in the failure.
  const shown = [...inputs.entries()].filter(([cell, { column, source }]) => {
    const resting = [declarationOf(column.sd).param?.value, ABSENT];
    return (
      source === "sensor" || (source !== "vary" && trace.some((row) => !resting.includes(row[cell]?.value as never)))
    );
  });
  if (shown.length === 0) return [];
  const runs: { from: number; to: number; cells: string[] }[] = [];
  for (const [at, row] of trace.entries()) {
    const cells = shown.map(([cell, input]) => textOf(input, row[cell]?.value));
    const last = runs.at(-1);
    if (last && trace.length > ROWS && isDeepStrictEqual(last.cells, cells)) last.to++;
    else runs.push({ from: firstTick + at, to: firstTick + at, cells });
  }
  const rows = runs.map(({ from, to, cells }) => [rangeText(from, to), ...cells]);
  return table(["tick", ...shown.map(([, input]) => headingOf(input))], rows);
}

/** Only where a vary is not at its plainest. */
function changeLines({ tracks, changes }: Shrunk, firstTick: number): string[] {
  if (tracks.length === 0) return [];
  const setting = (track: Shrunk["tracks"][number], choice: number): string => {
    const { name, unit } = track.input.column.sd;
    return `${name} = ${show(track.valueOf(choice), CELL)}${unit ? ` ${unit}` : ""}`;
  };
  const rests = tracks.map((track) => setting(track, track.plainest)).join(", ");
  if (changes.length === 0) return [`It fails with no change at all: ${rests}.`];
  const rows = changes.map(({ track, from, to, choice }) => [
    rangeText(firstTick + from, firstTick + to - 1),
    track.vary.name,
    setting(track, choice),
  ]);
  return [...table(["ticks", "vary", "gives"], rows), `Otherwise ${rests}.`];
}

/** Paragraphs, each followed by an empty line. */
export function traceLines(shrunk: Shrunk, firstTick: number): string[] {
  const isEditable = shrunk.inputs.some(({ source }) => source === "sensor" || source === "vary");
  const paragraphs = [changeLines(shrunk, firstTick), tickLines(shrunk, firstTick), isEditable ? [] : [NO_INPUTS]];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [...lines, ""] : []));
}
