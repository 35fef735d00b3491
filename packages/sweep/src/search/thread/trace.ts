// What one run has come to so far: its scores, and the situations that it has been in. A fork takes a copy.
import { type Column, type Cursor, type Engine, isObject } from "@sd-logic/core/internal";
import type { Verdicts } from "@sd-logic/verify/internal";
import type { SituationKind } from "../job.js";
import { type Signal, STRETCHES, type Targets } from "./targets.js";

/** A whole number up to this size may be a stage or a count, and so a situation. */
const MAX_WHOLE = 100;
const MAX_TEXT = 40;
/** The most values and combinations that one run notes. */
const MAX_SITUATIONS = 1000;

/** FNV-1a, stirred once more so that sums of hashes differ too. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x1000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
}

export const kindOfSituation = (key: string): SituationKind => (key.startsWith("all ") ? "combination" : "state");

export const isExit = (key: string): boolean => key.startsWith("exit ");

/** Whether a situation is something that happens: a state or an exit, or a boolean or text that takes a value. */
export const isEvent = (key: string): boolean => /^(state|exit|is) /.test(key);

export class Trace {
  /** By the index of each scored target: the least that it has been, and the first tick on which it was. */
  readonly scores: number[];
  readonly ticks: number[];
  /** The first tick of each situation. */
  readonly situations: Map<string, number>;
  readonly verdicts: Verdicts;
  /** By cursor, and then by signal: its last value, and what that adds to the hash of the combination. */
  private readonly last: unknown[];
  private readonly hashes: number[];
  private combination: number;

  constructor(
    private readonly targets: Targets,
    private readonly length: number,
    from: Trace | Verdicts,
  ) {
    const trace = from instanceof Trace ? from : undefined;
    this.scores = [...(trace?.scores ?? [])];
    this.ticks = [...(trace?.ticks ?? [])];
    this.situations = new Map(trace?.situations);
    this.verdicts = (trace?.verdicts ?? (from as Verdicts)).copy();
    this.last = [...(trace?.last ?? [])];
    this.hashes = [...(trace?.hashes ?? [])];
    this.combination = trace?.combination ?? 0;
  }

  copy(): Trace {
    return new Trace(this.targets, this.length, this);
  }

  enter(situation: string, tick: number): void {
    if (!this.situations.has(situation)) this.situations.set(situation, tick);
  }

  private note(target: number, score: number, tick: number): void {
    if (score >= (this.scores[target] as number) || !Number.isFinite(score)) return;
    this.scores[target] = score;
    this.ticks[target] = tick;
  }

  /** Takes in the tick that has just finished. */
  observe(engine: Engine): void {
    const { targets, combination } = this;
    const { cursors } = targets;
    const tick = engine.tick - 1;
    this.verdicts.observe(engine);
    this.observeMargins(tick);
    for (let i = 0; i < cursors.length; i++) {
      const at = (engine.valueAt(cursors[i] as Column, tick) as Cursor).at;
      if (at !== this.last[i]) this.change(i, at, at === undefined ? undefined : `${i} ${at}`);
    }
    for (let i = 0; i < targets.signals.length; i++)
      this.observeSignal(engine, targets.signals[i] as Signal, cursors.length + i, tick);
    if (this.combination !== combination) this.enterIfRoom(`all ${this.combination}`, tick);
  }

  private observeMargins(tick: number): void {
    const { targets, verdicts } = this;
    const stretch = Math.floor((tick * STRETCHES) / this.length);
    for (let i = 0; i < verdicts.rules.length; i++) {
      const { margin, premises } = verdicts.rules[i] as Verdicts["rules"][number];
      const first = targets.rules[i] as number;
      this.note(first, margin, tick);
      this.note(first + 1 + stretch, margin, tick);
      for (let j = 0; j < premises.length; j++)
        this.note(first + 1 + STRETCHES + j, -(premises[j]?.greatest as number), tick);
    }
    for (let i = 0; i < verdicts.goals.length; i++) {
      const { reached, greatest } = verdicts.goals[i] as Verdicts["goals"][number];
      const first = targets.goals[i] as number;
      if (reached && this.scores[first + 1] === undefined) this.note(first + 1, -tick, tick);
      if (tick === this.length - 1) this.note(first, greatest, tick);
    }
  }

  private observeSignal(engine: Engine, signal: Signal, slot: number, tick: number): void {
    const { name, column, field, low, guards } = signal;
    let value = engine.valueAt(column, tick);
    if (field !== undefined) value = isObject(value) ? value[field] : undefined;
    if (typeof value === "number") {
      this.note(low, value, tick);
      this.note(low + 1, -value, tick);
      for (const guard of guards) {
        const cursor = engine.valueAt(guard.cursor, tick);
        if (!isObject(cursor) || (guard.state !== undefined && cursor.at !== guard.state)) continue;
        this.note(guard.low, value, tick);
        this.note(guard.low + 1, -value, tick);
      }
      if (!Number.isInteger(value) || Math.abs(value) > MAX_WHOLE || value === this.last[slot]) return;
      this.last[slot] = value;
      this.enterIfRoom(`count ${name}=${value}`, tick);
    } else if (isObject(value)) {
      if (field === undefined) this.targets.open(column, value);
    } else if (value !== this.last[slot]) {
      const isShort = typeof value === "boolean" || (typeof value === "string" && value.length <= MAX_TEXT);
      const key = isShort ? `is ${name}=${value}` : undefined;
      this.change(slot, value, key);
      if (key) this.enterIfRoom(key, tick);
    }
  }

  private change(slot: number, value: unknown, key: string | undefined): void {
    const hash = key === undefined ? 0 : hashOf(key);
    this.combination = (this.combination - (this.hashes[slot] ?? 0) + hash) | 0;
    this.hashes[slot] = hash;
    this.last[slot] = value;
  }

  private enterIfRoom(situation: string, tick: number): void {
    if (this.situations.size < MAX_SITUATIONS) this.enter(situation, tick);
  }
}
