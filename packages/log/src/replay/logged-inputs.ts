// Whether a logged value is an input's reading. A dimension may also be another state's, an `otherwise`'s or a held one.
import { type Cursor, isObject } from "@sd-logic/core/internal";
import { BRANCH_FLAGS, type LoggedNode, type LoggedPlace, type LogHeader } from "../format/header.js";
import type { LoggedValue } from "./replayed-task.js";

/** What the log has where a replay reads an input: its own reading, one that a rate held, another input's, or none. */
type Reading = "own" | "held" | "other" | "none";

const lastName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export class LoggedInputs {
  /** By dimension, the inputs that gave it. One that an input gave on every tick is left out. */
  private readonly writers = new Map<string, LoggedNode[]>();
  /** By behaviour, the dimension that has its cursor. */
  private readonly cursors: ReadonlyMap<string, string>;

  private readonly warned = new Set<string>();

  constructor(
    { nodes }: LogHeader,
    private readonly onWarning: ((message: string) => void) | undefined,
  ) {
    this.cursors = new Map(nodes.flatMap(({ name, chart }) => (chart ? [[name, chart.cursor]] : [])));
    const inputs = nodes.filter(({ role, origin }) => role === "input" && origin !== "task");
    for (const node of inputs.filter(({ within, places }) => within || places))
      for (const sd of node.estimates) this.writers.set(sd, [...(this.writers.get(sd) ?? []), node]);
  }

  /** A tick with no cursors or flags, such as one that `shrink` has made up, counts as one on which it ran. */
  private readingAt(within: LoggedNode["within"], place: LoggedPlace | undefined, logged: LoggedValue): Reading {
    const flags = place && logged(BRANCH_FLAGS);
    if (place && typeof flags === "string") {
      if (flags[place.ran] === "1") return "own";
      return place.held.some((flag) => flags[flag] === "1") ? "held" : "none";
    }
    const isElsewhere = within?.some(({ chart, state }) => {
      const cursor = logged(this.cursors.get(chart) ?? "");
      return isObject(cursor) && (cursor as unknown as Cursor).at !== state;
    });
    return isElsewhere ? "none" : "own";
  }

  /** What the tick's value of `sd` is to the input `name`. One node may serve in several states, under several full names. */
  private readingOf(name: string, sd: string, logged: LoggedValue): Reading {
    const writers = this.writers.get(sd);
    if (!writers) return "own";
    const isKnown = writers.some((node) => node.name === name);
    const readings = writers.flatMap((node) => {
      const placed = node.places?.map((place) => this.readingAt(place.within, place, logged));
      const isOther = isKnown && lastName(node.name) !== lastName(name);
      return (placed ?? [this.readingAt(node.within, undefined, logged)]).map((it) =>
        isOther && it !== "none" ? "other" : it,
      );
    });
    return (["own", "held", "other"] as const).find((it) => readings.includes(it)) ?? "none";
  }

  /** Whether the input `name` may take the tick's value of `sd`. It warns, once, if that is not a fresh reading of its own. */
  hasReading(name: string, sd: string, tick: number, logged: LoggedValue): boolean {
    const reading = this.readingOf(name, sd, logged);
    if (reading === "own" || reading === "none" || this.warned.has(name)) return reading !== "none";
    this.warned.add(name);
    const given = reading === "held" ? "an earlier reading" : "another input's reading";
    this.onWarning?.(
      `on tick ${tick}, the input ${name} runs, as it did not in the log. It is given ${given} of "${sd}".`,
    );
    return true;
  }
}
