import {
  ABSENT,
  type Column,
  declarationOf,
  type Engine,
  encodeValue,
  engineOf,
  isObject,
  loadPast,
  type Members,
  modelOf,
  type Observer,
  type Plan,
  planOf,
  planOfModel,
  reasonOf,
  recipeOf,
  requirement,
  Sharing,
  type Step,
  savedForm,
} from "@sd-logic/core/internal";
import type { AnyRequirement, AnySd, Machine, SdError, SeqModel } from "sd-logic";
import { invalidLog } from "../errors.js";
import type { LoggedTick, LogHeader } from "../format/header.js";
import { inputOf } from "../write/tick-logger.js";
import { type Difference, firstDifference } from "./difference.js";
import { divergence } from "./divergence.js";
import { memberDifference, type ValueDifference } from "./member-difference.js";

/** A dimension that differs from the log's on a tick. */
export interface TickDifference {
  readonly tick: number;
  readonly sd: string;
  /** The node that gave it. */
  readonly node: string;
  /** The two values, whole, as a log holds them: `ABSENT` for none, and through the codec if there is one. */
  readonly logged: unknown;
  readonly actual: unknown;
  readonly first: Difference;
}

export interface PlayerSettings {
  readonly onDifference: ((difference: TickDifference) => void) | undefined;
  readonly header: LogHeader;
  readonly path: string;
  readonly compare: boolean;
  readonly tolerance: number;
  /** Whether some history from before the first tick is missing. */
  readonly gaps: boolean;
  /** Whether each `vary` gives what has been chosen for the engine, and not what the log holds. */
  readonly liveVaries?: boolean | undefined;
  /** Hears of `logEnded` while the tick is still in hand. */
  readonly onLogEnd: () => void;
}

/** A dimension of the model, and its place among a logged tick's values. */
interface Shared {
  readonly column: Column;
  readonly place: number;
  readonly coded: boolean;
}

/** A requirement that keeps its history but is not read, so that a replay takes nothing from a bridge. */
const unread = (entry: AnyRequirement): AnyRequirement =>
  requirement(entry.key, { reads: recipeOf(entry).reads, get: () => undefined });

/** A logged input has been through its schema, and one that transforms must not see it twice. */
function trusting(plan: Plan, liveVaries: boolean): Plan {
  const isLive = ({ writers }: Column): boolean => liveVaries && writers.some((index) => plan.steps[index]?.vary);
  const trusted = (column: Column): Column =>
    inputOf(plan, column) === undefined || isLive(column) || !column.checks.schemas[0]
      ? column
      : { ...column, checks: { ...column.checks, schemas: [], converts: true } };
  return { ...plan, columns: new Map(Array.from(plan.columns, ([name, column]) => [name, trusted(column)])) };
}

/** A machine of today's model whose inputs come from a log, and which compares each of its ticks with the log's. */
export class Player implements Observer {
  machine!: Machine;
  engine!: Engine;
  private readonly model: SeqModel;
  /** The first difference. */
  diverged: SdError | undefined;
  /** Parameters' values that replace the log's. */
  params: ReadonlyMap<string, unknown> = new Map();
  private sharing!: Sharing;
  private entry: LoggedTick | undefined;
  /** Whether the last tick could not be finished, because the recorded run failed before one of its inputs. */
  logEnded = false;
  /** By a logged dimension's name, its place among a tick's values. */
  private readonly places: ReadonlyMap<string, number>;
  /** The dimensions that both the log and the model have, and those of them that are results to compare. */
  private readonly shared: readonly Shared[];
  private readonly compared: readonly Shared[];

  constructor(
    model: SeqModel,
    private readonly settings: PlayerSettings,
  ) {
    const { header, gaps, liveVaries = false } = settings;
    this.places = new Map(header.dimensions.flatMap(({ name, omitted }, place) => (omitted ? [] : [[name, place]])));
    const live = planOfModel(model);
    const steps = live.steps.map((step) => (liveVaries && step.vary ? step : this.standIn(step)));
    const plan = trusting(planOf(steps, live.settings, live.sparse || gaps), liveVaries);
    this.model = modelOf(model.nodes, plan);
    this.shared = [...plan.columns].flatMap(([name, column]) => {
      const place = this.places.get(name);
      return place === undefined ? [] : { column, place, coded: declarationOf(column.sd).codec !== undefined };
    });
    this.compared = this.shared.filter(({ column: { sd } }) => {
      const { internal, param } = declarationOf(declarationOf(sd).each ?? sd);
      return !internal && !param;
    });
    this.rewind();
    if (settings.compare) this.engine.observers = [this];
  }

  /** Makes a new machine, which stands where the recorded one did when the log began. */
  rewind(): void {
    const { header, path } = this.settings;
    this.machine = this.model.start({ seed: header.seed });
    this.engine = engineOf(this.machine);
    this.sharing = new Sharing();
    this.engine.tick = header.firstTick;
    for (const { name: sd, past: values, objects, converted } of header.dimensions) {
      const column = this.engine.plan.columns.get(sd);
      try {
        if (column) loadPast(this.engine, column, { values, objects, converted }, this.sharing);
      } catch (cause) {
        throw invalidLog(`the history of "${sd}" in ${path} does not fit the model (${reasonOf(cause)}).`, {
          sd,
          cause,
        });
      }
    }
  }

  /** The step with no way to the world. */
  private standIn(step: Step): Step {
    const { role } = step;
    const logic =
      role === "input" ? () => this.read(step) : role === "output" ? () => this.failAsLogged(step) : step.logic;
    const requires = role === "input" ? step.requires.map(unread) : step.requires;
    return { ...step, logic, requires, hooks: undefined, worker: undefined };
  }

  /** An input or an output that failed was the world's doing, which the log alone can tell. */
  private failAsLogged({ name, role, results }: Step): void {
    const failure = this.entry?.failure;
    if (!failure) return;
    const failed = this.settings.header.nodes.find((node) => node.name === failure.node);
    // An input may have been renamed since. Its dimensions have not.
    const isHeir =
      role === "input" && failed?.role === role && results.some(({ sd }) => failed.estimates.includes(sd.name));
    if (failure.node === name || isHeir) this.engine.raise(failure.message as never, { node: name, sd: failure.sd });
  }

  /** A logged value as nodes had it: through its codec, and with one object wherever the run had one. */
  private liveAt({ tick, values, objects }: LoggedTick, place: number, sd: AnySd): unknown {
    const value = values[place];
    if (!isObject(value) && !declarationOf(sd).codec) return value;
    return this.sharing.load(sd, encodeValue(value, sd.name, tick), objects?.[place]);
  }

  private readParam({ results }: Step): Record<string, unknown> {
    const { key, sd } = results[0] as Step["results"][number];
    const logged = this.entry?.values[this.places.get(sd.name) ?? -1] ?? ABSENT;
    const value = this.params.get(sd.name) ?? (logged === ABSENT ? declarationOf(sd).param?.value : logged);
    // A snapshot of the machine takes it from there.
    this.engine.params.set(sd.name, value);
    return { [key]: value };
  }

  private read(step: Step): Record<string, unknown> {
    if (step.origin === "param") return this.readParam(step);
    this.failAsLogged(step);
    const { entry, engine } = this;
    const result: Record<string, unknown> = {};
    for (const { key, sd } of step.results) {
      const place = this.places.get(sd.name) as number;
      if (entry && entry.values[place] !== ABSENT) result[key] = this.liveAt(entry, place, sd);
      // The recorded run was in another state, so no result lands.
      else if (step.origin === "task" && entry && !entry.failure) result[key] = undefined;
      // Under "warnings", an input may well have left a value out.
      else if (!entry || entry.failure || engine.settings.safety !== "warnings") this.lack(step.name, sd.name);
    }
    return result;
  }

  private lack(node: string, sd: string): never {
    this.logEnded = this.entry?.failure !== undefined;
    if (this.logEnded) this.settings.onLogEnd();
    const { path } = this.settings;
    return this.engine.raise(
      `Invalid_log: ${path} lacks "${sd}" on tick ${this.engine.tick}, which the input ${node} must give.`,
      { node, sd },
    );
  }

  /** Runs the logged tick. It throws what the tick does. */
  play(entry: LoggedTick): void {
    this.entry = entry;
    try {
      this.machine.tick();
    } catch (error) {
      if (!this.logEnded) throw error;
    } finally {
      this.entry = undefined;
    }
  }

  /** Runs a tick before the part that is asked for, to compute what the log leaves out. The log's values stand. */
  catchUp(entry: LoggedTick): void {
    const { engine } = this;
    const { tick, values } = entry;
    const { observers } = engine;
    engine.observers = [];
    this.play(entry);
    engine.observers = observers;
    for (const { column, place } of this.shared) {
      const logged = values[place];
      if (!firstDifference(logged, this.savedAt(column, tick))) continue;
      engine.store.set(column, tick, logged === ABSENT ? logged : engine.protect(this.liveAt(entry, place, column.sd)));
    }
  }

  private savedAt(column: Column, tick: number): unknown {
    const value = this.engine.valueAt(column, tick);
    return value === ABSENT ? value : savedForm(column.sd, value, tick);
  }

  ticked(): void {
    this.compare(false);
  }

  failed(): void {
    this.compare(true);
  }

  /** The index of the step that gave a column its value on a tick. */
  private writerOf({ writers }: Column): number {
    return writers.findLast((index) => this.engine.ran(index)) ?? (writers[0] as number);
  }

  /** Narrows a difference in the rows of an `instances` to one member's. */
  private inMembers(
    rows: ValueDifference,
    { tick, values }: LoggedTick,
    partial: boolean,
  ): ValueDifference | undefined {
    const { roster } = rows.step.members as Members;
    const logged = values[this.places.get(roster) ?? -1] ?? ABSENT;
    const actual = this.engine.valueAt(this.engine.plan.columns.get(roster) as Column, tick);
    return memberDifference(rows, { logged, actual }, this.settings.tolerance, partial);
  }

  private compare(failed: boolean): void {
    const { entry, engine, diverged } = this;
    const { header, tolerance, onDifference } = this.settings;
    if (!entry || (diverged && !onDifference)) return;
    const { tick, values } = entry;
    const partial = failed || entry.failure !== undefined;
    let earliest = Infinity;
    for (const { column, place, coded } of this.compared) {
      const logged = values[place];
      if (column.numeric && Object.is(logged, engine.valueAt(column, tick)) && !coded) continue;
      const actual = this.savedAt(column, tick);
      if (partial && (logged === ABSENT || actual === ABSENT)) continue;
      const whole = firstDifference(logged, actual, tolerance);
      if (!whole) continue;
      const writer = this.writerOf(column);
      const own = { step: engine.plan.steps[writer] as Step, sd: column.sd.name, logged, actual, first: whole };
      const found = own.step.members ? this.inMembers(own, entry, partial) : own;
      if (!found) continue;
      const { step, ...difference } = found;
      onDifference?.({ tick, node: step.name, ...difference });
      // The cases of a choose may estimate the same dimensions in different orders.
      if (diverged || writer >= earliest) continue;
      earliest = writer;
      this.diverged = divergence(tick, step, found.sd, found.first, header);
    }
  }
}
