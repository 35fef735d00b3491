// The tick of the members of one `instances`, as the steps of its body see it: one member at a time.
import type { Checks } from "../dimension/checks.js";
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import type { Message } from "../errors/sd-error.js";
import { Frame, type WritableFrame } from "../lang/frame.js";
import type { Timeline, View } from "../lang/view.js";
import type { Column, Plan } from "../machine/plan.js";
import { ofMember } from "../node/member-name.js";
import { viewOf } from "../node/step.js";
import type { Rsh } from "../state/rsh.js";
import { formerRows, type Item, NOBODY, type Roster } from "./roster.js";
import { emptyRows, type Rows } from "./rows.js";

/** One of the body's dimensions, in the tick that is in progress. */
interface Local {
  readonly column: Column;
  now: Rows;
  /** The rows that were last asked for, and how far back they are. */
  past: Rows | undefined;
  ago: number;
}

/** Nothing in it matters to the next tick but the count of runs. */
export class MemberFrame extends Frame implements WritableFrame {
  roster: Roster = NOBODY;
  items: Item[] = [];
  /** The row of the member whose turn it is, and the index of its running step. */
  row = 0;
  at = 0;
  /** The rows that a generated loop goes over. */
  from = 0;
  to = 0;
  /** The `attempt` of row 0. Each member has its own, so that nothing worked out for one is taken for the next. */
  firstAttempt = 0;
  /** The time on the timeline around the members. */
  now = 0;
  /** What generated code reads and writes. See rows-layout.ts. */
  slots: readonly unknown[] = [];
  readonly absent = ABSENT;
  /** How often each stretch of steps has run, by the index of its first. */
  readonly runs: Int32Array;
  readonly views: readonly View[];
  readonly #locals: ReadonlyMap<string, Local>;
  #sought: AnySd | undefined;
  #found: Local | undefined;
  #pastRoster: Roster = NOBODY;
  #pastRosterAgo = 0;
  readonly #moves = new Map<number, { now: Roster; before: Roster; rows: Int32Array }>();

  /** `outside` reads the model's dimensions from where the `instances` stands, by their names in the model. */
  constructor(
    readonly plan: Plan,
    private readonly outside: View,
    private readonly rosterSd: AnySd,
  ) {
    super(plan.settings, outside.frame.seed);
    this.runs = new Int32Array(plan.steps.length);
    this.views = plan.steps.map((step) => viewOf(step, this));
    this.#locals = new Map(Array.from(plan.columns, ([name, column]) => [name, { column, now: [], past: [], ago: 0 }]));
  }

  /** Begins a tick of the members of `roster`, with no value yet. */
  begin(roster: Roster, items: Item[], now: number): void {
    this.firstAttempt += this.roster.keys.length;
    this.roster = roster;
    this.items = items;
    this.now = now;
    this.tick = this.outside.frame.tick;
    this.#pastRosterAgo = 0;
    for (const local of this.#locals.values()) {
      local.now = emptyRows(roster.keys.length, local.column.numeric);
      local.past = undefined;
      local.ago = 0;
    }
  }

  /** Gives the turn to the member at `row`. */
  select(row: number): void {
    this.row = row;
    this.attempt = this.firstAttempt + row;
  }

  get member(): string {
    return `${this.roster.keys[this.row]}`;
  }

  /** How many ticks the member has had before this one. */
  get age(): number {
    return this.now - (this.roster.since[this.row] as number);
  }

  /** With `age`, these make it the `Visit` around a behaviour at the top of the body. */
  get reach(): number {
    return this.age;
  }

  readonly serial = 0;

  /** This tick's rows of one of the body's dimensions. */
  rowsOf(name: string): Rows {
    return (this.#locals.get(name) as Local).now;
  }

  setRows(name: string, rows: Rows): void {
    (this.#locals.get(name) as Local).now = rows;
  }

  #localOf(sd: AnySd): Local | undefined {
    if (sd !== this.#sought) {
      this.#found = this.#locals.get(sd.name);
      this.#sought = sd;
    }
    return this.#found;
  }

  /** The value of the roster or of some rows, on the timeline around the members. */
  before<T>(sd: AnySd, ago: number): T | undefined {
    const { frame, timeline } = this.outside;
    const value = timeline ? timeline.find(frame, sd, ago) : frame.find(sd, ago);
    return value === ABSENT ? undefined : (value as T);
  }

  #rosterAt(ago: number): Roster {
    if (ago !== this.#pastRosterAgo) {
      this.#pastRoster = this.before(this.rosterSd, ago) ?? NOBODY;
      this.#pastRosterAgo = ago;
    }
    return this.#pastRoster;
  }

  #rowsAt(local: Local, ago: number): Rows | undefined {
    if (ago !== local.ago) {
      local.past = this.before(local.column.sd, ago);
      local.ago = ago;
    }
    return local.past;
  }

  find(sd: AnySd, ago: number): unknown {
    const local = this.#localOf(sd);
    if (!local) return this.outside.find(sd, ago);
    let { row } = this;
    let rows: Rows | undefined = local.now;
    if (ago > 0) {
      if (this.#rosterAt(ago) !== this.roster) row = this.formerRows(ago)[row] as number;
      rows = row < 0 ? undefined : this.#rowsAt(local, ago);
    }
    return rows && row in rows ? rows[row] : ABSENT;
  }

  /** All members' values of one of the body's dimensions, in the rows that they had then; or the one value of any other. */
  findAll(sd: AnySd, ago: number): unknown {
    const local = this.#localOf(sd);
    if (!local) return this.outside.find(sd, ago);
    return ago === 0 ? local.now : this.#rowsAt(local, ago);
  }

  /** For each member, the row that it had `ago` back, or -1 if it has joined since. */
  formerRows(ago: number): Int32Array {
    const [now, then] = [this.roster, this.#rosterAt(ago)];
    let known = this.#moves.get(ago);
    if (known?.now !== now || known.before !== then) {
      known = { now, before: then, rows: formerRows(now, then) };
      this.#moves.set(ago, known);
    }
    return known.rows;
  }

  put(sd: AnySd, value: unknown): void {
    (this.#localOf(sd) as Local).now[this.row] = value;
  }

  span(sd: AnySd): number {
    return this.outside.frame.span(sd);
  }

  rsh(): Rsh {
    return this.outside.frame.rsh();
  }

  override checksOf(sd: AnySd): Checks {
    return (this.#localOf(sd) as Local).column.checks;
  }

  /** Warns once for all members, and names the first. */
  override warn(message: Message, node: string, sd?: string): void {
    this.outside.frame.warn(ofMember(message, this.outside.name, this.member) as Message, node, sd);
  }

  override own(value: unknown): unknown {
    return this.outside.frame.own(value);
  }
}

/** A member's time, which begins when it joins. The frame already passes over any pause of the states around it. */
export const MEMBER_TIMELINE: Timeline & { visit(frame: Frame): Frame } = {
  visit: (frame) => frame,
  find: (frame, sd, ago) => (ago <= (frame as MemberFrame).age ? frame.find(sd, ago) : ABSENT),
  reach: (frame) => (frame as MemberFrame).age,
  age: (frame) => (frame as MemberFrame).age,
  elapsed: (frame) => (frame as MemberFrame).age,
};
