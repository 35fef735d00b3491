// What a sweep prints, and a search too.
import { count, printable } from "@sd-logic/show/text";
import {
  allReachedText,
  type Parts,
  rankingTable,
  type SweepFailure,
  type SweepProgress,
  type SweepResult,
  type SweepRow,
  type SweepSetting,
  unreachedLists,
} from "@sd-logic/sweep/internal";
import { bar } from "../output/status.js";
import { aligned } from "../output/table.js";

/** The most kinds of failure that are printed. */
const MAX_KINDS = 20;
/** The most unreached parts of one kind that are printed. */
const MAX_UNREACHED = 50;

export const cases = (n: number): string => `${count(n)} ${n === 1 ? "case" : "cases"}`;

export function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) return `${seconds} s`;
  return minutes < 100 ? `${minutes} min` : `${(minutes / 60).toFixed(1)} h`;
}

export const progressLine = ({ cases: total, finished, failed, msLeft }: SweepProgress): string =>
  `${bar(finished / total)} ${count(finished)} of ${cases(total)}, ${count(failed)} failed${msLeft === undefined ? "" : `, about ${duration(msLeft)} left`}`;

export const rounded = (value: number): number => Number(value.toPrecision(6));

export function table(head: readonly string[], rows: readonly (readonly unknown[])[]): string[] {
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

export const bestLines = (best: readonly SweepSetting[], column: string): string[] =>
  best[0] ? ["The best settings:", ...table(...rankingTable(best, column)), ""] : [];

/** What no run reached. A page has the whole of each list. */
export function coverageLines(parts: Parts): string[] {
  const lists = unreachedLists(parts).flatMap(({ heading, lines }) => [
    `${heading}:`,
    ...lines.slice(0, MAX_UNREACHED).map((line) => `  ${printable(line)}`),
    ...(lines.length > MAX_UNREACHED
      ? [`  and ${count(lines.length - MAX_UNREACHED)} more, which an .html --out lists`]
      : []),
    "",
  ]);
  return [...lists, ...[allReachedText(parts) ?? []].flat()];
}

export function resultLines(result: SweepResult, ranked: string | undefined): string[] {
  const { failures } = result;
  const more = failures.length - MAX_KINDS;
  return [
    ...failures.slice(0, MAX_KINDS).flatMap(failureLines),
    ...(more > 0 ? [`Rarer kinds of failure left out: ${count(more)}.`, ""] : []),
    ...(ranked === undefined ? [] : bestLines(result.best, ranked)),
    ...(result.finished > 0 ? coverageLines(result) : []),
  ];
}
