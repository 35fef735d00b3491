// Follows one behaviour through its states, for the timeline.
import type { Cursor } from "@sd-logic/core/internal";
import type { LogHeader } from "@sd-logic/log/internal";
import type { Entrance, Line, TimelineRowData } from "./data.js";

/** A behaviour that has a row on the timeline. */
export interface Behaviour {
  readonly name: string;
  /** The internal dimension that says where it is. */
  readonly cursor: string;
  readonly states: readonly string[];
}

/** The machines, sequences and choices of some models. Two of one name are one, with the states of both. */
export function behavioursIn(headers: readonly Pick<LogHeader, "nodes">[]): Behaviour[] {
  const found = new Map<string, Behaviour>();
  for (const { name, chart } of headers.flatMap(({ nodes }) => nodes)) {
    if (!chart || chart.kind === "parallel") continue;
    const states = new Set([...(found.get(name)?.states ?? []), ...chart.states.map((state) => state.name)]);
    found.set(name, { name, cursor: chart.cursor, states: [...states] });
  }
  return [...found.values()];
}

export const isCursor = (value: unknown): value is Cursor => typeof value === "object" && value !== null;

export class TimelineRow {
  readonly #entrances: Entrance[] = [];
  readonly #indexes = new Map<string, number>();
  /** By run. */
  readonly #lines: readonly Line[];
  readonly #stays: ({ readonly at: string; readonly since: number; readonly level: number } | undefined)[] = [];

  constructor(
    readonly behaviour: Behaviour,
    runs: number,
    newLine: () => Line,
  ) {
    this.#lines = Array.from({ length: runs }, newLine);
  }

  add(run: number, tick: number, cursor: unknown): void {
    let stay = this.#stays[run];
    if (!isCursor(cursor) || cursor.at === undefined) stay = undefined;
    else if (stay?.at !== cursor.at || stay.since !== cursor.since) {
      const index = this.#indexOf(cursor);
      const level = 2 * index + (stay?.level === 2 * index ? 1 : 0);
      stay = { at: cursor.at, since: cursor.since, level };
    }
    this.#stays[run] = stay;
    if (stay) this.#lines[run]?.add(tick, stay.level);
  }

  data(): TimelineRowData {
    const { name, states } = this.behaviour;
    return { name, states, entrances: this.#entrances, traces: this.#lines.map((line) => line.data()) };
  }

  #indexOf({ at, from, exit }: Cursor): number {
    const key = JSON.stringify([at, from, exit]);
    if (!this.#indexes.has(key)) this.#indexes.set(key, this.#entrances.push({ state: at as string, from, exit }) - 1);
    return this.#indexes.get(key) as number;
  }
}
