import {
  ABSENT,
  type Column,
  declarationOf,
  type Engine,
  engineOf,
  liveForm,
  loadPast,
  modelOf,
  type Observer,
  planOf,
  planOfModel,
  reasonOf,
  recipeOf,
  requirement,
  type Step,
  savedForm,
} from "@sd-logic/core/internal";
import type { AnyRequirement, Machine, SdError, SeqModel } from "sd-logic";
import { invalidLog } from "../errors.js";
import type { LoggedTick, LogHeader } from "../format/header.js";
import { firstDifference } from "./difference.js";
import { divergence } from "./divergence.js";

export interface PlayerSettings {
  readonly header: LogHeader;
  readonly path: string;
  readonly tolerance: number;
  /** Whether some history from before the first tick is missing. */
  readonly gaps: boolean;
  /** Hears of `logEnded` while the tick is still in hand. */
  readonly onLogEnd: () => void;
}

/** A requirement that keeps its history but is not read, so that a replay takes nothing from a bridge. */
const unread = (entry: AnyRequirement): AnyRequirement =>
  requirement(entry.key, { reads: recipeOf(entry).reads, get: () => undefined });

/** A machine of today's model whose inputs come from a log, and which compares each of its ticks with the log's. */
export class Player implements Observer {
  readonly machine: Machine;
  readonly engine: Engine;
  /** The first difference. */
  diverged: SdError | undefined;
  private entry: LoggedTick | undefined;
  /** Whether the last tick could not be finished, because the recorded run failed before one of its inputs. */
  logEnded = false;
  /** By a logged dimension's name, its place among a tick's values. */
  private readonly places: ReadonlyMap<string, number>;
  /** The dimensions that both the log and the model have. */
  private readonly compared: readonly { column: Column; place: number }[];

  constructor(
    model: SeqModel,
    private readonly settings: PlayerSettings,
  ) {
    const { header, gaps } = settings;
    this.places = new Map(header.dimensions.flatMap(({ name, omitted }, place) => (omitted ? [] : [[name, place]])));
    const live = planOfModel(model);
    const steps = live.steps.map((step) => this.standIn(step));
    const plan = planOf(steps, live.settings, live.sparse || gaps);
    this.machine = modelOf(model.nodes, plan).start({ seed: header.seed });
    this.engine = engineOf(this.machine);
    this.compared = [...plan.columns].flatMap(([name, column]) => {
      const place = this.places.get(name);
      return place === undefined || declarationOf(column.sd).internal ? [] : { column, place };
    });
    this.resume();
    this.engine.observers = [this];
  }

  /** Puts the machine where the recorded one was when the log began. */
  private resume(): void {
    const { header, path } = this.settings;
    this.engine.tick = header.firstTick;
    for (const { name: sd, past } of header.dimensions) {
      const column = this.engine.plan.columns.get(sd);
      try {
        if (column) loadPast(this.engine, column, past);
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

  private read(step: Step): Record<string, unknown> {
    this.failAsLogged(step);
    const { entry, engine } = this;
    const result: Record<string, unknown> = {};
    for (const { key, sd } of step.results) {
      const value = entry ? entry.values[this.places.get(sd.name) as number] : ABSENT;
      if (value !== ABSENT) result[key] = liveForm(sd, value);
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

  private compare(failed: boolean): void {
    const { entry, engine } = this;
    if (!entry || this.diverged) return;
    const { tick, values } = entry;
    const partial = failed || entry.failure !== undefined;
    let earliest = Infinity;
    for (const { column, place } of this.compared) {
      const logged = values[place];
      const value = engine.valueAt(column, tick);
      if (partial && (logged === ABSENT || value === ABSENT)) continue;
      const actual = value === ABSENT ? value : savedForm(column.sd, value, tick);
      const difference = firstDifference(logged, actual, this.settings.tolerance);
      if (!difference) continue;
      // The cases of a choose may estimate the same dimensions in different orders.
      const writer = this.writerOf(column);
      if (writer >= earliest) continue;
      earliest = writer;
      this.diverged = divergence(
        tick,
        engine.plan.steps[writer] as Step,
        column.sd.name,
        difference,
        this.settings.header,
      );
    }
  }
}
