// What a report keeps of the members of one `instances`. The page makes a member's plots from it, on a click.
import { ABSENT, encodeValue } from "@sd-logic/core/internal";
import type { GroupRows, ReadValue } from "../members/group-rows.js";
import { Positions } from "../members/positions.js";
import { Budget } from "../thin/budget.js";
import type { ExactTicks } from "../thin/exact-ticks.js";
import { Samples } from "../thin/samples.js";
import { Trace } from "../thin/trace.js";
import type { GroupData, MemberField } from "./data.js";
import type { Row } from "./rows.js";
import { Timeline } from "./timeline.js";

/** Those that join after this many are left out. */
export const MAX_MEMBERS = 2000;

/** For the tracks and timelines of one `instances`, and for its members' values. */
const [POINTS, CHARACTERS] = [600_000, 16_000_000];

interface Member {
  /** By field. Their texts are encoded values. */
  readonly samples: readonly Samples[];
  readonly timeline: Timeline;
}

export class Members {
  hasTooMany = false;
  readonly budgets = [new Budget(POINTS), new Budget(CHARACTERS)] as const;
  readonly group: GroupRows;
  readonly #members = new Map<string, Member>();
  readonly #positions: Positions<Trace>;
  #present: ReadonlyMap<string, unknown> = new Map();

  /** `runs` has the `instances` in each run that has it. */
  constructor(
    private readonly runs: readonly (GroupRows | undefined)[],
    private readonly exact: ExactTicks,
  ) {
    this.group = runs.find(Boolean) as GroupRows;
    this.#positions = new Positions(this.group.fields, runs.length, () => this.#newTrace(false));
  }

  add({ tick, runs }: Row): void {
    const present = new Map<string, ReadValue[]>();
    for (const [run, logged] of runs.entries()) {
      for (const [name, read] of this.runs[run]?.membersIn(logged?.values ?? []) ?? []) {
        const member = this.#members.get(name) ?? this.#join(name);
        if (!member) continue;
        present.set(name, Object.assign(present.get(name) ?? [], { [run]: read }));
        member.timeline.add(run, tick, read);
        this.#positions.add(name, run, tick, read);
      }
    }
    for (const [name, values] of present) this.#sample(name, tick, values);
    // The sample that says that a member has left may stand at a later tick than this exact one.
    const former = this.exact.has(tick) ? this.#members : this.#present;
    for (const name of former.keys()) if (!present.has(name)) this.#sample(name, tick, undefined);
    this.#present = present;
  }

  data(): GroupData {
    const members = Array.from(this.#members, ([name, { samples, timeline }]) => ({
      name,
      tracks: this.#positions.tracksOf(name),
      samples: samples.map(({ stride, columns }) => ({ stride, columns })),
      timelineRows: timeline.data(),
    }));
    return { name: this.group.name, fields: this.group.fields, axes: this.#positions.axes, members };
  }

  #newTrace(labelled: boolean): Trace {
    return this.budgets[0].join(new Trace(this.exact, labelled));
  }

  #join(name: string): Member | undefined {
    this.hasTooMany ||= this.#members.size === MAX_MEMBERS;
    if (this.hasTooMany) return undefined;
    const { group, runs, exact } = this;
    const member = {
      samples: group.fields.map(() => this.budgets[1].join(new Samples(exact, runs.length))),
      timeline: new Timeline(group.behaviours, runs.length, () => this.#newTrace(true)),
    };
    this.#members.set(name, member);
    return member;
  }

  /** `values` is by run. Without it the member has left, which the next tick that is kept must show. */
  #sample(name: string, tick: number, values: readonly ReadValue[] | undefined): void {
    for (const [field, samples] of (this.#members.get(name) as Member).samples.entries()) {
      if (values && !samples.wants(tick)) continue;
      const dimension = (this.group.fields[field] as MemberField).name;
      const texts = this.runs.map((_, run) => {
        const value = values?.[run] ? values[run](dimension) : ABSENT;
        return value === ABSENT ? null : JSON.stringify(encodeValue(value, dimension, tick));
      });
      samples.add(this.exact.next(tick, samples.stride), { texts, differs: texts.some((text) => text !== texts[0]) });
    }
  }
}
