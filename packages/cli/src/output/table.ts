import { printable } from "@sd-logic/show/text";

/** Rows of text as lines, with their columns lined up on one side. */
export function aligned(rows: readonly (readonly string[])[], side: "left" | "right" = "left"): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const pad = side === "left" ? "padEnd" : "padStart";
  return cells.map((row) =>
    row
      .map((cell, at) => cell[pad](widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
