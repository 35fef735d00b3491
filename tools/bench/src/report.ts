// Prints results as Markdown, ready for docs/internals/performance.md.

type Row = readonly string[];

export function table(title: string, head: Row, rows: readonly Row[]): void {
  const lines = [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  console.log(`### ${title}\n\n${lines.join("\n")}\n`);
}

export const whole = (value: number): string => (Math.round(value) || 0).toLocaleString("en-US");

/** Three significant digits, or all those before the point. */
export const figure = (value: number): string => (Math.abs(value) >= 100 ? whole(value) : value.toPrecision(3));

export const times = (ratio: number): string => `${figure(ratio)}x`;

export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

/** The value that `share` of `values` do not exceed. */
export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? Number.NaN;
