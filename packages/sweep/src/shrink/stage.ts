// Plays stories to a model, with no way to the world.
import { createContext, Script } from "node:vm";
import { ABSENT, type Column, type Job, planOfModel } from "@sd-logic/core/internal";
import { fitOf, type LoggedTick, type LogReader, Player, startRecording, stillOmitted } from "@sd-logic/log/internal";
import { SdError, type SeqModel } from "sd-logic";
import { type Input, type Moment, type Story, tickMaker } from "./story.js";

/** How a story fails. */
export interface Downfall {
  readonly error: SdError;
  /** How many of its ticks that takes, the failed one included. */
  readonly ticks: number;
}

const CALL = new Script("call()");
const context = createContext({ call: undefined });

/** A value that the model has never met may send a node into an endless loop. Only `vm` can end one on its own thread. */
function within<T>(ms: number, call: () => T): T | undefined {
  context.call = call;
  try {
    return CALL.runInContext(context, { timeout: Math.ceil(ms) }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
}

export class Stage {
  /** What the user should know of how the log fits the model. */
  readonly warnings: readonly string[];
  private readonly player: Player;
  private readonly tickOf: (moment: Moment, tick: number) => LoggedTick;
  /** Each task's result among a moment's cells, and the column of its work in flight. */
  private readonly tasks: readonly { readonly cell: number; readonly job: Column }[];

  constructor(
    model: SeqModel,
    private readonly log: LogReader,
    inputs: readonly Input[],
  ) {
    const { header, path } = log;
    const { warnings, gaps } = fitOf(planOfModel(model), header, path, new Map());
    this.warnings = warnings;
    const settings = { header, path, gaps, compare: false, tolerance: 0, onDifference: undefined, onLogEnd() {} };
    this.player = new Player(model, settings);
    this.tickOf = tickMaker(inputs, header.dimensions.length);
    const { columns } = this.player.engine.plan;
    this.tasks = inputs.flatMap(({ column, source }, cell) =>
      source === "task" ? { cell, job: columns.get(column.sd.name.replace(/result$/, "job")) as Column } : [],
    );
  }

  /** No run has a task's result land before its work is due. */
  private isPossible(moment: Moment): boolean {
    const { engine } = this.player;
    return this.tasks.every(({ cell, job }) => {
      const result = moment[cell]?.value;
      if (result === undefined || result === ABSENT) return true;
      const flying = engine.valueAt(job, engine.tick - 1);
      return typeof flying === "object" && (flying as Job).due <= engine.tick;
    });
  }

  private perform(story: Story, edited: boolean): Downfall | undefined {
    const { player } = this;
    for (const [at, moment] of story.entries()) {
      if (edited && !this.isPossible(moment)) return undefined;
      try {
        player.play(this.tickOf(moment, player.engine.tick));
      } catch (error) {
        if (!(error instanceof SdError) || error.code === "Recording_failed") throw error;
        return { error, ticks: at + 1 };
      }
    }
    return undefined;
  }

  /** How the story as it was recorded fails, if it does. */
  play(story: Story): Downfall | undefined {
    this.player.rewind();
    return this.perform(story, false);
  }

  /** The same for an edited story. One that no run could have, or that takes longer than `ms`, does not fail. */
  attempt(story: Story, ms: number): Downfall | undefined {
    this.player.rewind();
    return within(ms, () => this.perform(story, true));
  }

  /** Writes the run of a story as a log. */
  async record(story: Story, path: string, force: boolean): Promise<Downfall | undefined> {
    const { player, log } = this;
    player.rewind();
    const recording = startRecording(player.machine, path, {
      force,
      omit: stillOmitted(player.engine.plan, log.header),
    });
    try {
      return this.perform(story, false);
    } finally {
      await recording.close();
    }
  }
}
