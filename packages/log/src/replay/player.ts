// Plays single logged ticks to today's model. session.ts takes it through a log.
import {
  ABSENT,
  declarationOf,
  type Engine,
  encodeValue,
  engineOf,
  isObject,
  loadPast,
  modelOf,
  type Observer,
  planOfModel,
  reasonOf,
  recipeOf,
  requirement,
  Sharing,
  type Step,
} from "@sd-logic/core/internal";
import type { AnyRequirement, AnySd, Machine, SdError, SeqModel } from "sd-logic";
import { invalidLog } from "../errors.js";
import type { LoggedTick, LogHeader } from "../format/header.js";
import { type TaskColumns, tasksOf } from "../format/task-start.js";
import { Comparer, type SharedColumn, savedAt, type TickDifference } from "./comparer.js";
import { firstDifference } from "./difference.js";
import { Follower } from "./follower.js";
import { LoggedInputs } from "./logged-inputs.js";
import { replayPlanOf } from "./replay-plan.js";
import { ReplayedTask } from "./replayed-task.js";

export interface PlayerSettings {
  readonly onDifference: ((difference: TickDifference) => void) | undefined;
  readonly header: LogHeader;
  readonly path: string;
  readonly compare: boolean;
  readonly tolerance: number;
  /** Whether a number that differs from the log's by rounding alone is replaced by it. */
  readonly follow?: boolean | undefined;
  /** Whether tasks' results come from their `work`. Then `ready` must be awaited before each tick, and `stop` called at the end. */
  readonly runTasks?: boolean | undefined;
  /** Hears, once for each task whose results come from the log, that it is not asked what it was then. */
  readonly onTaskChange?: ((change: string) => void) | undefined;
  /** Hears, once for each input, that the log's value is not a fresh reading of its own. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** Whether some history from before the first tick is missing. */
  readonly gaps: boolean;
  /** Whether each `vary` gives what has been chosen for the engine, and not what the log holds. */
  readonly liveVaries?: boolean | undefined;
  /** Hears of `logEnded` while the tick is still in hand. */
  readonly onLogEnd: () => void;
}

/** A requirement that keeps its history but is not read, so that a replay takes nothing from a bridge. */
const unread = (entry: AnyRequirement): AnyRequirement =>
  requirement(entry.key, { reads: recipeOf(entry).reads, get: () => undefined });

/** A machine of today's model whose inputs come from a log, and which compares each of its ticks with the log's. */
export class Player implements Observer {
  machine!: Machine;
  engine!: Engine;
  private readonly model: SeqModel;
  readonly tasks: readonly TaskColumns[];
  /** Parameters' values that replace the log's. */
  params: ReadonlyMap<string, unknown> = new Map();
  private sharing!: Sharing;
  private entry: LoggedTick | undefined;
  /** Whether the last tick could not be finished, because the recorded run failed before one of its inputs. */
  logEnded = false;
  /** By a logged dimension's name, its place among a tick's values. */
  private readonly places: ReadonlyMap<string, number>;
  private readonly shared: readonly SharedColumn[];
  private readonly follower: Follower | undefined;
  private readonly workers: readonly Step[];
  private comparer!: Comparer;
  private replayedTasks!: ReadonlyMap<string, ReplayedTask>;
  private readonly changedTasks = new Set<string>();
  private readonly loggedInputs: LoggedInputs;
  private isCatchingUp = false;
  private readonly loggedValue = (sd: string): unknown => {
    const place = this.places.get(sd);
    return this.entry && place !== undefined ? this.entry.values[place] : ABSENT;
  };

  constructor(
    model: SeqModel,
    private readonly settings: PlayerSettings,
  ) {
    const { header, gaps, liveVaries = false } = settings;
    this.places = new Map(header.dimensions.flatMap(({ name, omitted }, place) => (omitted ? [] : [[name, place]])));
    this.loggedInputs = new LoggedInputs(header, settings.onWarning);
    const live = planOfModel(model);
    this.follower = settings.follow ? new Follower(this.loggedValue) : undefined;
    const steps = live.steps.map((step) => (liveVaries && step.vary ? step : this.standIn(step)));
    const plan = replayPlanOf(steps, live, gaps, () => {
      const step = steps[this.engine.at];
      return !step || (step.role === "input" && !(liveVaries && step.vary));
    });
    this.model = modelOf(model.nodes, plan);
    this.shared = [...plan.columns].flatMap(([name, column]) => {
      const place = this.places.get(name);
      return place === undefined ? [] : { column, place };
    });
    this.tasks = tasksOf(plan);
    this.workers = live.steps.filter(({ worker }) => worker);
    this.rewind();
  }

  /** The first difference. */
  get diverged(): SdError | undefined {
    return this.comparer.diverged;
  }

  /** How many values have been given the log's rounding. */
  get followed(): number {
    return this.follower?.count ?? 0;
  }

  /** Makes a new machine, which stands where the recorded one did when the log began. */
  rewind(): void {
    const { header, path } = this.settings;
    this.machine = this.model.start({ seed: header.seed });
    this.engine = engineOf(this.machine);
    this.sharing = new Sharing();
    this.comparer = new Comparer(this.engine, this.shared, this.settings);
    this.replayedTasks = new Map(this.tasks.map((task) => [task.name, new ReplayedTask(task, header)]));
    if (this.settings.compare || this.tasks.length > 0) this.engine.observers = [this];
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
    const { role, worker } = step;
    if (role === "output") return { ...step, logic: () => this.failAsLogged(step), hooks: undefined };
    if (role !== "input") return this.follower?.following(step) ?? step;
    const input = { ...step, hooks: undefined, worker: worker && { ...worker, ready: () => undefined } };
    if (worker && this.settings.runTasks)
      return { ...input, requires: step.requires.map((it) => this.landing(step, it)) };
    return { ...input, requires: step.requires.map(unread), logic: () => this.read(step) };
  }

  /** The entry that gives a task's result, which comes from its work within the part that is asked for. */
  private landing(step: Step, entry: AnyRequirement): AnyRequirement {
    const { reads, get } = recipeOf(entry);
    return requirement(entry.key, {
      reads,
      get: (source) => {
        if (this.isCatchingUp) return this.read(step)[entry.key];
        const outcome = get(source);
        return this.replayedTasks.get(step.name)?.isLate(this.loggedValue, this.engine.tick) ? undefined : outcome;
      },
    });
  }

  /** An input or an output that failed was the world's doing, which the log alone can tell. */
  private failAsLogged({ name, role, results }: Step): void {
    const failure = this.entry?.failure;
    if (!failure) return;
    const failed = this.settings.header.nodes.find((node) => node.name === failure.node);
    // An input may have been renamed since. Its dimensions have not.
    const isRenamed =
      role === "input" && failed?.role === role && results.some(({ sd }) => failed.estimates.includes(sd.name));
    if (failure.node === name || isRenamed) this.engine.raise(failure.message as never, { node: name, sd: failure.sd });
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
      if (entry && entry.values[place] !== ABSENT && this.isReading(step, sd.name))
        result[key] = this.liveAt(entry, place, sd);
      // The recorded run was in another state, so no result lands.
      else if (step.origin === "task" && entry && !entry.failure) result[key] = undefined;
      // Under "warnings", an input may well have left a value out.
      else if (!entry || entry.failure || entry.values[place] !== ABSENT || engine.settings.safety !== "warnings")
        this.lack(step.name, sd.name);
    }
    return result;
  }

  /** Whether the tick's logged value of `sd` came from an input. */
  private isReading({ name, origin }: Step, sd: string): boolean {
    return (
      origin === "task" ||
      !!this.entry?.failure ||
      this.loggedInputs.hasReading(name, sd, this.engine.tick, this.loggedValue)
    );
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

  /** A promise if a task's work must end before the logged tick can be played. */
  ready(entry: LoggedTick): Promise<unknown> | undefined {
    if (!this.settings.runTasks) return undefined;
    const logged = (sd: string): unknown =>
      this.places.has(sd) ? entry.values[this.places.get(sd) as number] : ABSENT;
    const waits = this.workers.flatMap(({ name, worker }) =>
      this.replayedTasks.get(name)?.isLate(logged, entry.tick) ? [] : (worker?.ready(this.engine, undefined) ?? []),
    );
    return waits.length > 0 ? Promise.all(waits) : undefined;
  }

  /** Aborts the work in flight. */
  stop(): void {
    for (const { worker } of this.workers) worker?.stop(this.engine);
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
    this.isCatchingUp = true;
    this.play(entry);
    this.isCatchingUp = false;
    engine.observers = observers;
    for (const { column, place } of this.shared) {
      const logged = values[place];
      if (!firstDifference(logged, savedAt(engine, column, tick))) continue;
      engine.store.set(column, tick, logged === ABSENT ? logged : engine.protect(this.liveAt(entry, place, column.sd)));
    }
  }

  ticked(): void {
    const { entry, engine, settings } = this;
    if (!entry) return;
    if (settings.compare) this.comparer.compare(entry, false);
    if (settings.runTasks || settings.onTaskChange) this.checkTasks(engine.tick - 1);
  }

  failed(): void {
    if (this.entry && this.settings.compare) this.comparer.compare(this.entry, true);
  }

  private checkTasks(tick: number): void {
    const { tolerance, follow = false, runTasks, onTaskChange } = this.settings;
    for (const [name, task] of this.replayedTasks) {
      if (this.changedTasks.has(name) && !runTasks) continue;
      const change = task.ticked(this.engine, this.loggedValue, { tolerance, follow });
      if (change === undefined || runTasks) continue;
      this.changedTasks.add(name);
      onTaskChange?.(`on tick ${tick}, the task ${name} ${change}`);
    }
  }
}
