// What a task is asked: its arguments as data, which no later tick can change and a snapshot can hold.
import { type AnyRequirement, readsOf, recipeOf } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { isObject } from "../errors/arguments.js";
import { readsWholeHistory } from "../lang/builtins.js";
import { Frame } from "../lang/frame.js";
import { PLAIN, type Rename, type Timeline, View } from "../lang/view.js";
import { deepCopy } from "../machine/deep-copy.js";
import type { Engine } from "../machine/engine.js";
import { historyReaderOf } from "../machine/history.js";
import type { Column } from "../machine/plan.js";
import { liveForm } from "../snapshot/decode.js";
import { encodeValue, savedForm } from "../snapshot/encode.js";
import { classOf } from "../snapshot/kinds.js";
import type { Rsh } from "../state/rsh.js";

export type Args = Readonly<Record<string, unknown>>;

/** By dimension, newest first: `[value]` for each tick, or `[]` for one with no value. */
type Pasts = ReadonlyMap<string, readonly (readonly unknown[])[]>;

/** The tick that started a task, as far as its requirements could see it. */
interface StartTick {
  readonly tick: number;
  readonly stride: number;
  readonly elapsed: number;
  /** How many random numbers the task had drawn on it. */
  readonly drawn: number;
  /** In the task's own names and ticks. */
  readonly reads: Pasts;
  /** All that the model kept, if the task requires `fullRsh`. */
  readonly kept?: Pasts;
}

/** A dimension's values are as its codec saves them. */
export interface Question {
  /** The arguments that are data. */
  readonly args: Args;
  /** What the others are made from: a history's function, `random`, an `Rs`, or what a lang has made of such things. */
  readonly start?: StartTick;
}

/** An instance of a class may be a handle on something, and shared memory is meant to be shared. */
const isData = (instance: object): boolean =>
  !classOf(instance).startsWith("class ") &&
  !(ArrayBuffer.isView(instance) && !(instance.buffer instanceof ArrayBuffer));

/** A producer may reuse its buffer, and `work` may change or transfer what it is given. */
const copyOf = (value: unknown): unknown => (isObject(value) ? deepCopy(value, isData).copy : value);

const save = (sd: AnySd, value: unknown, tick: number): unknown =>
  copyOf(value === undefined ? value : savedForm(sd, value, tick));

const load = (sd: AnySd, saved: unknown): unknown => (saved === undefined ? saved : liveForm(sd, copyOf(saved)));

function canBeSaved(value: unknown): boolean {
  try {
    encodeValue(value, "", 0);
    return true;
  } catch {
    return false;
  }
}

/** The model's dimension whose value an entry gives, if it is a plain read. */
function dimensionOf(entry: AnyRequirement, rename: Rename): AnySd | undefined {
  const { form } = recipeOf(entry);
  return form?.is === "value" ? rename(form.sd) : undefined;
}

function startTickOf(requires: readonly AnyRequirement[], view: View, rename: Rename): StartTick {
  const { frame, name, stride, timeline } = view;
  const { tick } = frame;
  const pastOf = (sd: AnySd, depth: number, find: (ago: number) => unknown): unknown[][] =>
    Array.from({ length: depth + 1 }, (_, ago) => find(ago)).map((it) => (it === ABSENT ? [] : [save(sd, it, tick)]));
  const reads = new Map<string, unknown[][]>();
  for (const { sd, ago: depth } of readsOf(requires).sort((a, b) => b.ago - a.ago))
    if (!reads.has(sd.name))
      reads.set(
        sd.name,
        pastOf(rename(sd), depth, (ago) => view.find(sd, ago)),
      );
  const elapsed = timeline?.elapsed(frame) ?? tick;
  const start = { tick, stride, elapsed, drawn: frame.random(name)["~drawn"](), reads };
  if (!("plan" in frame && readsWholeHistory(requires))) return start;
  const kept = new Map<string, unknown[][]>();
  for (const { sd, depth } of (frame as Engine).plan.columns.values())
    if (!declarationOf(sd).internal)
      kept.set(
        sd.name,
        pastOf(sd, depth, (ago) => frame.find(sd, ago)),
      );
  return { ...start, kept };
}

/** Reads `requires` on the tick in progress. */
export function questionOf(requires: readonly AnyRequirement[], view: View, rename: Rename): Question {
  const args: Record<string, unknown> = {};
  const others = requires.filter((entry) => {
    const [sd, value] = [dimensionOf(entry, rename), recipeOf(entry).get(view)];
    if (!sd && !canBeSaved(value)) return true;
    args[entry.key] = sd ? save(sd, value, view.frame.tick) : copyOf(value);
    return false;
  });
  return others.length > 0 ? { args, start: startTickOf(others, view, rename) } : { args };
}

/** A tick that has ended, as a task saw it. */
class StartFrame extends Frame {
  constructor(
    private readonly engine: Engine,
    private readonly start: StartTick,
    private readonly rename: Rename,
  ) {
    super(engine.settings, engine.seed);
    this.tick = start.tick;
  }

  private loaded(sd: AnySd, held: readonly unknown[] | undefined): unknown {
    return held?.length ? this.protect(load(sd, held[0])) : ABSENT;
  }

  find(sd: AnySd, ago: number): unknown {
    return this.loaded(this.rename(sd), this.start.reads.get(sd.name)?.[ago / this.start.stride]);
  }

  span(): number {
    return this.tick;
  }

  rsh(): Rsh {
    const { engine, start } = this;
    const read = ({ sd }: Column, tick: number): unknown =>
      this.loaded(sd, start.kept?.get(sd.name)?.[start.tick - tick]);
    return historyReaderOf(engine.plan, read)(start.tick);
  }
}

function startViewOf(engine: Engine, start: StartTick, name: string, rename: Rename): View {
  const frame = new StartFrame(engine, start, rename);
  for (let i = 0; i < start.drawn; i++) frame.random(name).next();
  // Its reads were made on its state's timeline already, so only `elapsed` still asks that.
  const timeline: Partial<Timeline> = { elapsed: () => start.elapsed };
  return new View(frame, name, { ...PLAIN, stride: start.stride, timeline: timeline as Timeline });
}

/** The arguments for one call of the work of the task `name`. */
export function argumentsOf(
  { args, start }: Question,
  requires: readonly AnyRequirement[],
  engine: Engine,
  name: string,
  rename: Rename,
): Args {
  const view = start && startViewOf(engine, start, name, rename);
  const argumentOf = (entry: AnyRequirement): unknown => {
    if (view && !Object.hasOwn(args, entry.key)) return recipeOf(entry).get(view);
    const sd = dimensionOf(entry, rename);
    return sd ? load(sd, args[entry.key]) : copyOf(args[entry.key]);
  };
  return Object.fromEntries(requires.map((entry) => [entry.key, argumentOf(entry)]));
}
