import { closeSync, openSync, writeFileSync } from "node:fs";
import { cell, heading } from "@sd-logic/export/cells";
import type { Outcome, Value } from "../case.js";
import type { Grid } from "../cases/grid.js";
import { writing } from "../errors.js";
import type { Output } from "./output.js";

/** Writes rows as they come. */
export class CsvOutput implements Output {
  private fd: number | undefined;

  constructor(
    private readonly path: string,
    private readonly grid: Grid,
    private readonly columns: readonly string[],
  ) {}

  private head(): string {
    const { grid, columns } = this;
    const texts = JSON.stringify([columns, grid.identity]);
    // Without a byte-order mark, Excel takes the text for a legacy code page.
    return `${/\P{ASCII}/u.test(texts) ? "\ufeff" : ""}${columns.map(heading).join(",")}\n`;
  }

  add(from: number, outcomes: readonly Outcome[]): void {
    const { grid, path } = this;
    let text = this.fd === undefined ? this.head() : "";
    let values: readonly Value[] | undefined;
    let setting = "";
    for (const [i, [ticks, cells, fault]] of outcomes.entries()) {
      if (values !== grid.valuesAt(from + i)) {
        values = grid.valuesAt(from + i);
        setting = values.map((value) => `,${cell(value)}`).join("");
      }
      text += `${cell(grid.labelAt(from + i))}${setting},${ticks ?? ""},${fault?.code ?? ""}${cells && ","}${cells}\n`;
    }
    writing(path, () => {
      this.fd ??= openSync(path, "w");
      writeFileSync(this.fd, text);
    });
  }

  finish(): void {
    if (this.fd !== undefined) closeSync(this.fd);
  }
}
