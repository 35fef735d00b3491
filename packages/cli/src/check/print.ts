// Prints a problem: in tsc's form for a pipe, or with a frame of its code for a terminal.
import { printable } from "@sd-logic/show/text";
import { type Place, placeText, type Report } from "./report.js";

const repairLines = ({ repairs }: Report): string[] =>
  repairs.map(({ title, automatic }) => `${automatic ? "--fix" : "repair"}: ${title}`);

/** tsc's form: one line that tools can match, and details on indented lines, which they skip. */
export function piped(report: Report): string {
  const details = [
    ...report.related.map(({ message, file, line }) => `${file}:${line}: ${message}`),
    ...repairLines(report),
  ];
  const lines = [
    `${placeText(report)}: ${report.severity ?? "error"} ${report.message}`,
    ...details.map((detail) => `  ${detail}`),
  ];
  return lines.map((line) => `${printable(line)}\n`).join("");
}

export interface Style {
  readonly colour: boolean;
  readonly columns: number;
}

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, grey: 90 } as const;

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** How many cells a text takes in a terminal. */
const widthOf = (text: string): number => [...text.replace(/\p{Mark}/gu, "")].length + (text.match(WIDE)?.length ?? 0);

const shown = (code: string): string => printable(code.replaceAll("\t", "  "));

const clipped = (code: string, room: number): string =>
  code.length > room ? `${[...code].slice(0, room - 1).join("")}…` : code;

/** The line of a place, cut to fit around it, and the marks that go below. */
function underlined(line: string, { column, ...place }: Place, room: number): [code: string, marks: string] {
  const lead = shown(line.slice(0, column - 1));
  const guilty = shown(line.slice(column - 1, place.endLine === place.line ? place.endColumn - 1 : undefined));
  const kept =
    lead.length + guilty.length > room && lead.length > room / 2 ? `…${[...lead].slice(-room / 2).join("")}` : lead;
  const marks = "~".repeat(Math.max(1, Math.min(widthOf(guilty), room - kept.length)));
  return [clipped(kept + shown(line.slice(column - 1)), room), " ".repeat(widthOf(kept)) + marks];
}

/** A problem for a person, with the lines around it from `source`. */
export function framed(report: Report, source: string, { colour, columns }: Style): string {
  const paint = (name: keyof typeof COLOURS, text: string): string =>
    colour ? `\x1b[${COLOURS[name]}m${text}\x1b[39m` : text;
  const link = ({ file, line, column }: Place): string => paint("cyan", `${printable(file)}:${line}:${column}`);
  const lines = source.split(/\r\n|[\n\r\u2028\u2029]/);
  const digits = String(report.line + 1).length;
  const room = Math.max(20, columns - digits - 5);
  const row = (number: number | "", code: string): string =>
    `  ${paint("grey", `${String(number).padStart(digits)} |`)} ${code}`;
  const context = (number: number): string[] =>
    lines[number - 1]?.trim() ? [row(number, clipped(shown(lines[number - 1] ?? ""), room))] : [];
  const [code, marks] = underlined(lines[report.line - 1] ?? "", report, room);
  const tone = report.severity ? "yellow" : "red";
  const title = report.severity ? `${report.severity} ${report.code}` : report.code;
  const details = [
    ...report.related.map((related) => `  ${link(related)} ${printable(related.message)}`),
    ...repairLines(report).map((line) => `  ${paint("green", printable(line))}`),
  ];
  return [
    `${link(report)} ${paint(tone, title)}${printable(report.message.slice(report.code.length))}`,
    "",
    ...context(report.line - 1),
    row(report.line, code),
    row("", paint(tone, marks)),
    ...context(report.line + 1),
    ...(details.length > 0 ? ["", ...details] : []),
    "",
  ].join("\n");
}
