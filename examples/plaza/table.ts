// Reads a CSV file as programs and spreadsheets save one.
import { readFileSync } from "node:fs";
import { type Info, parse } from "csv-parse/sync";
import { numberOf, thousandsOf } from "./number.js";

/** A fault in the call or in the files. It is printed as one message. */
export class BadInput extends Error {}

/** One row of a table. */
export interface Row<Column extends string> {
  text(column: Column): string;
  number(column: Column): number;
  /** Throws a `BadInput` that names the file and the line. */
  refuse(why: string): never;
}

const DELIMITERS = [",", ";", "\t", "|"];

function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new BadInput(`cannot read ${path}: ${code === "ENOENT" ? "there is no such file" : message}.`);
  }
  // UTF-16 shows by its byte-order mark, or by the zero half of the first letter.
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder(bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8").decode(bytes);
}

const headingsOf = (cells: readonly string[]): string[] => cells.map((cell) => cell.trim().toLowerCase());

/** The first line that names all `columns`. Titles and a `sep=` line may stand above it. */
function findHeader(lines: readonly string[], columns: readonly string[]) {
  for (const [index, line] of lines.slice(0, 50).entries()) {
    for (const delimiter of DELIMITERS) {
      const headings = headingsOf(parse(line, { delimiter, trim: true, skip_records_with_error: true })[0] ?? []);
      if (columns.every((column) => headings.includes(column))) return { index, delimiter, headings };
    }
  }
  return undefined;
}

/** The rows of a file with the given columns, in any order and among others. */
export function readTable<Column extends string>(path: string, columns: readonly Column[]): Row<Column>[] {
  const lines = readText(path).split(/\r\n|\r|\n/);
  const header = findHeader(lines, columns);
  if (!header) throw new BadInput(`${path} has no header row with the columns ${columns.join(", ")}.`);
  const { index, delimiter, headings } = header;
  const refuse = (line: number, why: string): never => {
    throw new BadInput(`${path}, line ${index + 1 + line}: ${why}.`);
  };
  const twice = columns.find((column) => headings.indexOf(column) !== headings.lastIndexOf(column));
  if (twice) refuse(0, `two columns are called ${twice}`);

  const rows: Row<Column>[] = [];
  /** By column, the mark between thousands. It is known before any row is asked for a number. */
  const thousands: (string | undefined)[] = [];
  let lastLine = 0;
  function add(cells: string[], { lines: line }: Info): undefined {
    lastLine = line;
    if (cells.every((cell) => cell.trim() === "")) return;
    // Too many cells are most often a decimal comma, which would shift the numbers after it.
    if (cells.slice(headings.length).some((cell) => cell !== ""))
      refuse(line, `there are ${cells.length} cells, but the header has ${headings.length}`);
    for (const [i, cell] of cells.entries()) thousands[i] ??= thousandsOf(cell.trim());
    const text = (column: Column): string =>
      cells[headings.indexOf(column)]?.trim() || refuse(line, `${column} is missing`);
    const number = (column: Column): number =>
      numberOf(text(column), delimiter, thousands[headings.indexOf(column)]) ??
      refuse(line, `${column} is ${JSON.stringify(text(column))}, which is not a plain number such as -1234.5`);
    rows.push({ text, number, refuse: (why) => refuse(line, why) });
  }
  try {
    parse(lines.slice(index + 1).join("\n"), { delimiter, trim: true, relax_column_count: true, on_record: add });
  } catch (error) {
    if (error instanceof BadInput) throw error;
    refuse(lastLine + 1, "a quotation mark is misplaced or never closed");
  }
  return rows;
}
