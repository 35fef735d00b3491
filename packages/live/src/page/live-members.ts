// The members of one `instances` in the recent frames, and their tracks.
import { ABSENT, decodeValue, type Json } from "@sd-logic/core/internal";
import type { GroupData } from "@sd-logic/report/document/data";
import type { GroupRows, ReadValue } from "@sd-logic/report/members/group-rows";
import { Positions } from "@sd-logic/report/members/positions";
import { RollingTrace } from "@sd-logic/report/page/rolling-trace";
import type { Frame } from "../messages.js";

/** Rows that were too large to send come as a text that says so. A member with no value comes as `undefined`. */
function decodeCell(rows: unknown, row: number): unknown {
  if (!Array.isArray(rows)) return rows ?? ABSENT;
  const value = decodeValue(rows[row] as Json);
  return value === undefined ? ABSENT : value;
}

export class LiveMembers {
  readonly #positions: Positions<RollingTrace>;
  /** By member: the last tick that had it. */
  readonly #lastSeen = new Map<string, number>();
  #previous = -1;

  constructor(readonly rows: GroupRows) {
    this.#positions = new Positions(rows.fields, 1, () => new RollingTrace(() => this.#previous));
  }

  /** Adds frames, and drops the ticks before `first`. */
  add(frames: readonly Frame<Json>[], first: number): void {
    const positions = this.#positions;
    for (const { tick, values } of frames) {
      for (const [member, read] of this.rows.membersIn(values, decodeCell)) {
        this.#lastSeen.set(member, tick);
        positions.add(member, 0, tick, read);
      }
      this.#previous = tick;
    }
    for (const [member, tick] of this.#lastSeen) {
      for (const { x, y } of positions.lines.get(member) ?? []) for (const line of [x, y]) line.dropBefore(first);
      if (tick < first) for (const known of [this.#lastSeen, positions.lines]) known.delete(member);
    }
  }

  valuesOf(member: string, { values }: Frame<Json>): ReadValue {
    return this.rows.membersIn(values, decodeCell).find(([name]) => name === member)?.[1] ?? (() => ABSENT);
  }

  data(): GroupData {
    const { name, fields } = this.rows;
    const members = Array.from(this.#lastSeen.keys(), (name) => ({ name, tracks: this.#positions.tracksOf(name) }));
    return { name, fields, axes: this.#positions.axes, members };
  }
}
