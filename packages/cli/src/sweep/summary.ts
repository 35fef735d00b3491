// What a sweep prints.
import { count, printable } from "@sd-logic/show/text";
import type { SweepFailure, SweepProgress, SweepResult, SweepRow } from "@sd-logic/sweep/internal";
import { bar } from "../output/status.js";
import { aligned } from "../output/table.js";

/** The most kinds of failure that are printed. */
const MAX_KINDS = 20;

export const cases = (n: number): string => `${count(n)} ${n === 1 ? "case" : "cases"}`;

export function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) return `${seconds} s`;
  return minutes < 100 ? `${minutes} min` : `${(minutes / 60).toFixed(1)} h`;
}

export const progressLine = ({ cases: total, finished, failed, msLeft }: SweepProgress): string =>
  `${bar(finished / total)} ${count(finished)} of ${cases(total)}, ${count(failed)} failed${msLeft === undefined ? "" : `, about ${duration(msLeft)} left`}`;

const rounded = (value: number): number => Number(value.toPrecision(6));

function table(head: readonly string[], rows: readonly (readonly unknown[])[]): string[] {
  const cells = [head, ...rows].map((row) => row.map((cell) => `${cell ?? ""}`));
  return aligned(cells, "right").map((line) => `  ${line}`);
}

export function rowLines(rows: readonly SweepRow[]): string[] {
  const columns = Object.keys(rows[0] ?? {});
  const isMeasured = (i: number): boolean => i > columns.indexOf("error");
  const cells = rows.map((row) =>
    Object.values(row).map((cell, i) => (isMeasured(i) && typeof cell === "number" ? rounded(cell) : cell)),
  );
  return [...table(columns, cells), ""];
}

const failureLines = ({ code, node, count: n, message, command }: SweepFailure): string[] =>
  [
    `${code}${node ? ` at ${node}` : ""}: ${cases(n)}`,
    ...message.split("\n").map((line) => `  ${line}`),
    `  ${command}`,
    "",
  ].map(printable);

function bestLines({ best }: SweepResult, column: string): string[] {
  if (!best[0]) return [`No setting can be ranked by ${printable(column)}.`, ""];
  const rows = best.map(({ params, score, failed }) => [...Object.values(params), rounded(score), count(failed)]);
  return ["The best settings:", ...table([...Object.keys(best[0].params), column, "failed"], rows), ""];
}

export function resultLines(result: SweepResult, ranked: string | undefined): string[] {
  const { failures } = result;
  const more = failures.length - MAX_KINDS;
  return [
    ...failures.slice(0, MAX_KINDS).flatMap(failureLines),
    ...(more > 0 ? [`Rarer kinds of failure left out: ${count(more)}.`, ""] : []),
    ...(ranked === undefined ? [] : bestLines(result, ranked)),
  ];
}
