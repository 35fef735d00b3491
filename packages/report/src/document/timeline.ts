// Follows behaviours through their states, failures and pauses, for the timeline.
import type { Cursor } from "@sd-logic/core/internal";
import { followsFailure } from "@sd-logic/graph/chart-facts";
import type { LogHeader } from "@sd-logic/log/internal";
import type { Entrance, Line, TimelineEvent, TimelineRowData } from "./data.js";

/** A behaviour that has a row on the timeline. */
export interface Behaviour {
  readonly name: string;
  /** The internal dimension that says where it is. */
  readonly cursor: string;
  readonly states: readonly string[];
}

/** The behaviours of some models, but for parallels. Two of one name are one, with the states of both. */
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

/** Once a row has this many different entrances, new attempts and items go without their numbers. */
const MAX_NUMBERED = 500;

/** A list that takes each value once, and gives its index. */
class Distinct<T> {
  readonly all: T[] = [];
  readonly #indexes = new Map<string, number>();

  has(value: T): boolean {
    return this.#indexes.has(JSON.stringify(value));
  }

  indexOf(value: T): number {
    const key = JSON.stringify(value);
    if (!this.#indexes.has(key)) this.#indexes.set(key, this.all.push(value) - 1);
    return this.#indexes.get(key) as number;
  }
}

/** What a band says beside its state's name. */
function detailOf({ attempt, index, count, left }: Cursor): string | undefined {
  if (attempt !== undefined) return `${attempt}`;
  if (index !== undefined && count) return `${index + 1} of ${count}`;
  return left === undefined ? undefined : "(resumed)";
}

/** The failure or the pause by which a behaviour came to a cursor, if it did. */
function eventOf({ at, from = at, exit, failed, paused }: Cursor): TimelineEvent | undefined {
  const fails = failed || (exit !== undefined && followsFailure(exit));
  if (!fails && !paused) return undefined;
  return { kind: fails ? "failure" : "pause", state: from ?? "", exit };
}

/** One behaviour in one run. */
interface RunLines {
  readonly stays: Line;
  readonly events: Line;
  stay: { readonly at: string; readonly since: number; readonly level: number } | undefined;
  /** The tick of its last event. */
  noted: number;
}

class Row {
  readonly #entrances = new Distinct<Entrance>();
  readonly #events = new Distinct<TimelineEvent>();
  readonly #runs: readonly RunLines[];

  constructor(
    readonly behaviour: Behaviour,
    runs: number,
    newLine: () => Line,
  ) {
    this.#runs = Array.from({ length: runs }, () => ({
      stays: newLine(),
      events: newLine(),
      stay: undefined,
      noted: -1,
    }));
  }

  addStay(run: number, tick: number, cursor: Cursor | undefined): void {
    const lines = this.#runs[run] as RunLines;
    const { stay } = lines;
    if (cursor?.at === undefined) lines.stay = undefined;
    else if (stay?.at !== cursor.at || stay.since !== cursor.since) {
      const index = this.#indexOf(cursor);
      const level = 2 * index + (stay?.level === 2 * index ? 1 : 0);
      lines.stay = { at: cursor.at, since: cursor.since, level };
    }
    if (lines.stay) lines.stays.add(tick, lines.stay.level);
  }

  addEvent(run: number, cursor: Cursor): void {
    const [lines, event] = [this.#runs[run] as RunLines, eventOf(cursor)];
    if (!event || cursor.entered <= lines.noted) return;
    lines.noted = cursor.entered;
    lines.events.add(cursor.entered, this.#events.indexOf(event));
  }

  data(): TimelineRowData {
    const { name, states } = this.behaviour;
    return {
      name,
      states,
      entrances: this.#entrances.all,
      events: this.#events.all,
      traces: this.#runs.map(({ stays }) => stays.data()),
      eventTraces: this.#runs.map(({ events }) => events.data()),
    };
  }

  #indexOf(cursor: Cursor): number {
    const entrances = this.#entrances;
    const plain = { state: cursor.at as string, from: cursor.from, exit: cursor.exit };
    const detailed = { ...plain, detail: detailOf(cursor) };
    return entrances.indexOf(entrances.all.length < MAX_NUMBERED || entrances.has(detailed) ? detailed : plain);
  }
}

export class Timeline {
  readonly #rows: ReadonlyMap<string, Row>;
  /** By run: the last tick that it was given. */
  readonly #lastTicks: number[] = [];

  constructor(behaviours: readonly Behaviour[], runs: number, newLine: () => Line) {
    this.#rows = new Map(behaviours.map((behaviour) => [behaviour.name, new Row(behaviour, runs, newLine)]));
  }

  /** `valueIn` gives the value that the tick has for a behaviour's cursor. */
  add(run: number, tick: number, valueIn: (cursor: string) => unknown): void {
    const last = this.#lastTicks[run] ?? tick - 1;
    this.#lastTicks[run] = tick;
    for (const row of this.#rows.values()) {
      const value = valueIn(row.behaviour.cursor);
      const cursor = isCursor(value) ? value : undefined;
      row.addStay(run, tick, cursor);
      if (!cursor || cursor.entered <= last) continue;
      row.addEvent(run, cursor);
      // A behaviour that is left as it fails writes no cursor, so its failure shows only in that of the one around it.
      for (let { cause } = cursor; cause && cause.entered > last; cause = cause.cause)
        this.#rows.get(cause.chart)?.addEvent(run, cause);
    }
  }

  data(): TimelineRowData[] {
    return Array.from(this.#rows.values(), (row) => row.data());
  }
}
