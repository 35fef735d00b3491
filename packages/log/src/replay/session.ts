// One replay: seeking, playing each tick, recording anew, and the verdict.
import { setImmediate } from "node:timers/promises";
import { checkParams, type Plan, planOfModel } from "@sd-logic/core/internal";
import type { Machine, SdError, SeqModel } from "sd-logic";
import { invalidLog, recordingFailed, withCleanUp } from "../errors.js";
import { engineName } from "../format/engine-name.js";
import type { Failure, LoggedTick, LogHeader } from "../format/header.js";
import type { TickRange } from "../read/log-reader.js";
import { demandRange, demandWithin } from "../read/range.js";
import { mayReplace } from "../write/rollover.js";
import { inputOf, TickLogger } from "../write/tick-logger.js";
import type { TickDifference } from "./comparer.js";
import { fitOf } from "./fit.js";
import { type ReplayOptions, targetOf } from "./options.js";
import { Player } from "./player.js";
import { headerBefore } from "./seek.js";
import type { TickSource } from "./tick-source.js";

/** How long a replay may keep timers and I/O waiting. */
const SLICE_MS = 20;

/** What the old log left out, and the new one still can. */
export const stillOmitted = (plan: Plan, { dimensions }: LogHeader): string[] =>
  dimensions.flatMap(({ name, omitted }) => {
    const column = plan.columns.get(name);
    return omitted && column && inputOf(plan, column) === undefined ? name : [];
  });

export interface SessionOptions extends ReplayOptions {
  /** Hears of each dimension that differs, on each tick. With it, a difference neither stops the replay nor rejects. */
  readonly onDifference?: ((difference: TickDifference) => void) | undefined;
  /** Called before the first tick of the part. It may add to the engine's observers. */
  readonly onStart?: ((machine: Machine) => void) | undefined;
}

/** One replay of an open log. */
export class Replay {
  /** How the recorded run failed, once the replay has reached that tick. */
  failure: Failure | undefined;
  /** Whether a new log has been written whole. */
  recorded = false;
  private readonly player: Player;
  private logger: TickLogger | undefined;
  /** For a new log, whose numbers are then neither engine's alone. */
  private readonly engineOfNumbers: string | undefined;
  private readonly warn: (message: string) => void;
  private yieldedAt = performance.now();

  private constructor(
    model: SeqModel,
    private readonly log: TickSource,
    private readonly options: SessionOptions,
    /** The first tick that it plays. */
    readonly from: number,
    /** The state that it starts from, at or before that tick. */
    header: LogHeader,
    params: ReadonlyMap<string, unknown>,
  ) {
    const { path } = log;
    const { compare = true, tolerance = 0, runTasks, onDifference, onWarning = console.warn } = options;
    const { follow = header.engine !== undefined && header.engine !== engineName() } = options;
    const { warnings, gaps } = fitOf(planOfModel(model), header, path, params);
    this.warn = onWarning;
    for (const warning of warnings) onWarning(warning);
    const onLogEnd = (): void => this.logger?.detach();
    const onTaskChange = (change: string): void => {
      // The difference that ends a replay is the cause, and needs no second telling.
      if (!this.hasStopped)
        onWarning(
          `${change}. Its results still come from the log, so they may answer other questions. To call its work, give --run-tasks, or runTasks: true.`,
        );
    };
    this.player = new Player(model, {
      header,
      path,
      compare,
      tolerance,
      follow,
      runTasks,
      gaps,
      onDifference,
      onLogEnd,
      onTaskChange,
      onWarning,
    });
    this.engineOfNumbers = follow
      ? `${header.engine?.split(", followed on")[0] ?? "an unnamed engine"}, followed on ${engineName()}`
      : undefined;
  }

  /** Puts a machine at the first tick to play. It rejects if the log or the options do not suit the model. */
  static async open(model: SeqModel, log: TickSource, options: SessionOptions = {}): Promise<Replay> {
    const { header, path } = log;
    const plan = planOfModel(model);
    const params = new Map(checkParams(plan, options.params ?? {}));
    const target = targetOf(options.record);
    if (target && mayReplace(target, path))
      throw recordingFailed(`${target.path} is the log that is being replayed. Name another file.`);
    demandRange(options);
    await demandWithin(log, options);
    const { from = header.firstTick } = options;
    const replay = new Replay(model, log, options, from, await headerBefore(log, plan, from), params);
    const { player } = replay;
    if (player.engine.tick < from) await replay.each({ to: from - 1 }, (entry) => player.catchUp(entry));
    player.params = params;
    replay.logger =
      target &&
      new TickLogger(player.engine, {
        ...target,
        omit: target.omit ?? stillOmitted(plan, header),
        engine: replay.engineOfNumbers,
      });
    return replay;
  }

  get machine(): Machine {
    return this.player.machine;
  }

  /** The first difference. */
  get diverged(): SdError | undefined {
    return this.player.diverged;
  }

  /** How many values have been given the log's rounding. */
  get followed(): number {
    return this.player.followed;
  }

  private get hasStopped(): boolean {
    return this.player.diverged !== undefined && !this.logger && !this.options.onDifference;
  }

  /** Plays the part to its end. It rejects with the first thing that went wrong. */
  async run(): Promise<Machine> {
    const { log, player, logger } = this;
    const verdict = (): SdError | undefined => (this.options.onDifference ? undefined : player.diverged);
    try {
      await withCleanUp(
        () => this.playAll(),
        async () => {
          await logger?.close();
          this.recorded = logger !== undefined;
        },
      );
    } catch (error) {
      if (!verdict()) throw error;
      this.warn(`The replay then stopped: ${(error as Error).message}`);
    }
    if (verdict()) throw verdict();
    if (this.failure) {
      const since = player.logEnded ? "does not happen as far as its last tick's inputs go" : "no longer happens";
      this.warn(`The recorded run ended in a failure that ${since}: ${this.failure.message}`);
    } else if (player.machine.ticks === log.header.firstTick) {
      const empty = `${log.path} holds no ticks, so there is nothing to compare.`;
      if (!log.sawAllTicks) throw invalidLog(empty);
      this.warn(empty);
    }
    return player.machine;
  }

  private async playAll(): Promise<void> {
    const { log, player } = this;
    const { to, onStart } = this.options;
    onStart?.(player.machine);
    try {
      await this.each({ to }, (entry) => {
        this.failure = entry.failure;
        const working = player.ready(entry);
        return working ? working.then(() => player.play(entry)) : player.play(entry);
      });
    } finally {
      player.stop();
      for (const warning of log.warnings ?? []) this.warn(warning);
    }
  }

  /** Plays from the machine's next tick. */
  private async each({ to }: TickRange, play: (entry: LoggedTick) => unknown): Promise<void> {
    const { log, player, logger } = this;
    for await (const entry of log.ticks({ from: player.engine.tick, to })) {
      const playing = play(entry);
      if (playing) await playing;
      if (this.hasStopped) return;
      const pause = logger?.ready();
      if (pause) await pause;
      if (performance.now() - this.yieldedAt < SLICE_MS) continue;
      await setImmediate();
      this.yieldedAt = performance.now();
    }
  }
}
