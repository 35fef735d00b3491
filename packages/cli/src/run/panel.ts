// What `run` shows of a machine.
import { ABSENT, declarationOf, engineOf, reasonOf } from "@sd-logic/core/internal";
import { showValue } from "@sd-logic/log/internal";
import type { AnySd, Machine } from "sd-logic";
import { count } from "../output/outcome.js";
import { bar } from "../output/status.js";

const NAME_WIDTH = 32;
const VALUE_WIDTH = 100;

function show(sd: AnySd, value: unknown): string {
  try {
    const text = declarationOf(sd).show ? String(sd.show(value)) : showValue(value);
    return text.length > VALUE_WIDTH ? `${text.slice(0, VALUE_WIDTH)}…` : text;
  } catch (error) {
    // A fault in a display must not stop a robot.
    return `(show threw: ${reasonOf(error)})`;
  }
}

/** The last finished tick's values, in at most `rows` lines. */
export function valueLines(machine: Machine, rows: number): string[] {
  const engine = engineOf(machine);
  const columns = [...engine.plan.columns.values()].filter(({ sd }) => !declarationOf(sd).internal);
  const shown = columns.slice(0, columns.length > rows ? Math.max(0, rows - 1) : rows);
  const width = Math.min(NAME_WIDTH, Math.max(...shown.map(({ sd }) => sd.name.length)));
  const lines = shown.map((column) => {
    const { sd } = column;
    const value = engine.valueAt(column, engine.tick - 1);
    const unit = value === undefined || value === null ? "" : (sd.unit ?? "");
    return `  ${sd.name.padEnd(width)}  ${value === ABSENT ? "-" : `${show(sd, value)} ${unit}`}`.trimEnd();
  });
  return shown.length < columns.length ? [...lines, `  and ${columns.length - shown.length} more`] : lines;
}

export function overrunNote({ overruns, lastOverrun: last }: Machine): string {
  if (!last) return "";
  const slowest = last.node === undefined ? "" : `, ${last.node} ${last.nodeMs.toFixed(1)} ms of it`;
  return `, ${count(overruns, "overrun")} (the last on tick ${last.tick}, which took ${last.tookMs.toFixed(1)} ms${slowest})`;
}

export function progressLine(machine: Machine, ticks: number | undefined): string {
  const done = ticks ? ` of ${ticks} ${bar(machine.ticks / ticks)}` : " (Ctrl-C stops)";
  return `tick ${machine.ticks}${done}${overrunNote(machine)}`;
}
