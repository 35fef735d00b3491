import { setImmediate } from "node:timers/promises";
import { type Plan, planOfModel } from "@sd-logic/core/internal";
import type { Machine, Recorder, SeqModel } from "sd-logic";
import { invalidLog, recordingFailed, withCleanUp } from "../errors.js";
import type { Failure, LogHeader } from "../format/header.js";
import { isSameFile } from "../path.js";
import type { LogReader } from "../read/reader.js";
import { inputOf, Tap, type Target } from "../write/tap.js";
import { fitOf } from "./fit.js";
import { Player } from "./player.js";
import type { ReplayOptions } from "./replay.js";

/** How long a replay may keep timers and I/O waiting. */
const SLICE_MS = 20;

export const targetOf = (record: Recorder | undefined): Target | undefined =>
  (record as { "~target"?: Target } | undefined)?.["~target"];

/** What the old log left out, and the new one still can. */
const stillOmitted = (plan: Plan, { dimensions }: LogHeader): string[] =>
  dimensions.flatMap(({ name, omitted }) => {
    const column = plan.columns.get(name);
    return omitted && column && inputOf(plan, column) === undefined ? name : [];
  });

/** One replay of an open log. */
export class Replay {
  /** How the recorded run failed, once the replay has reached that tick. */
  failure: Failure | undefined;
  /** Whether a new log has been written whole. */
  recorded = false;
  private readonly player: Player;
  private readonly tap: Tap | undefined;
  private readonly warn: (message: string) => void;

  constructor(
    model: SeqModel,
    private readonly log: LogReader,
    { tolerance = 0, record, onWarning = console.warn }: ReplayOptions,
  ) {
    const { header, path } = log;
    const plan = planOfModel(model);
    const target = targetOf(record);
    if (target && isSameFile(target.path, path))
      throw recordingFailed(`${target.path} is the log that is being replayed. Name another file.`);
    const { warnings, gaps } = fitOf(plan, header, path);
    this.warn = onWarning;
    for (const warning of warnings) onWarning(warning);
    this.player = new Player(model, { header, path, tolerance, gaps, onLogEnd: () => this.tap?.detach() });
    this.tap = target && new Tap(this.player.engine, { ...target, omit: target.omit ?? stillOmitted(plan, header) });
  }

  /** Plays the log to its end. It rejects with the first thing that went wrong. */
  async run(): Promise<Machine> {
    const { log, player, tap } = this;
    try {
      await withCleanUp(
        () => this.playAll(),
        async () => {
          await tap?.close();
          this.recorded = tap !== undefined;
        },
      );
    } catch (error) {
      if (!player.diverged) throw error;
      this.warn(`The replay then stopped: ${(error as Error).message}`);
    }
    if (player.diverged) throw player.diverged;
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
    const { log, player, tap } = this;
    let breathed = performance.now();
    try {
      for await (const entry of log.ticks()) {
        this.failure = entry.failure;
        player.play(entry);
        if (player.diverged && !tap) return;
        const pause = tap?.ready();
        if (pause) await pause;
        if (performance.now() - breathed < SLICE_MS) continue;
        await setImmediate();
        breathed = performance.now();
      }
    } finally {
      for (const warning of log.warnings) this.warn(warning);
    }
  }
}
