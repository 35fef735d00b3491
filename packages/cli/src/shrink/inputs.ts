// A shrunk story as a table.
import { isDeepStrictEqual } from "node:util";
import { ABSENT, declarationOf } from "@sd-logic/core/internal";
import { show } from "@sd-logic/show/show";
import { withUnit } from "@sd-logic/show/text";
import type { Input, Shrunk } from "@sd-logic/sweep/shrink";
import { aligned } from "../output/table.js";

/** The most rows that are printed. Those nearest the failure are kept. */
const ROWS = 40;
const CELL = 60;

const headingOf = ({ column: { sd }, source }: Input): string =>
  source === "task" ? `result of ${sd.name.split("~")[1]}` : withUnit(sd.name, sd.unit);

const textOf = ({ source }: Input, value: unknown): string =>
  value === ABSENT || (source === "task" && value === undefined) ? "" : show(value, CELL);

export function inputLines({ inputs, story }: Shrunk, firstTick: number): string[] {
  // A parameter at its default, or a task that gives nothing, is no part of the story.
  const told = [...inputs.entries()].filter(([cell, { column, source }]) => {
    const resting = declarationOf(column.sd).param?.value;
    return source === "sensor" || story.some((moment) => ![resting, ABSENT].includes(moment[cell]?.value as never));
  });
  if (told.length === 0) return ["The model takes no inputs, so the seed alone brings the failure."];
  const runs: { from: number; to: number; cells: string[] }[] = [];
  for (const [at, moment] of story.entries()) {
    const cells = told.map(([cell, input]) => textOf(input, moment[cell]?.value));
    const last = runs.at(-1);
    if (last && story.length > ROWS && isDeepStrictEqual(last.cells, cells)) last.to++;
    else runs.push({ from: firstTick + at, to: firstTick + at, cells });
  }
  const rows = runs.slice(-ROWS).map(({ from, to, cells }) => [from === to ? `${from}` : `${from}..${to}`, ...cells]);
  const [head, ...lines] = aligned([["tick", ...told.map(([, input]) => headingOf(input))], ...rows]);
  const skipped = runs.length > ROWS ? [`… ${runs.length - ROWS} earlier rows, which sd-logic export gives`] : [];
  return [head as string, ...skipped, ...lines];
}
