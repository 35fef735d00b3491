// Plays traces to a model, with no way to the world. Its sensors give what the trace says, and a simulated plant answers.
import { createContext, Script } from "node:vm";
import { ABSENT, type Ids, planOfModel } from "@sd-logic/core/internal";
import { type Failure, fitOf, type LogReader, Player, startRecording, stillOmitted } from "@sd-logic/log/internal";
import { choose, Verdicts } from "@sd-logic/verify/internal";
import { SdError, type SeqModel } from "sd-logic";
import { type Cell, type Input, type InputTrace, inputsOf, type Row, repeatable } from "./input-trace.js";
import { TaskResults } from "./task-results.js";
import { type Stretch, tracksOf, type VaryTrack, withStretches } from "./vary-track.js";

/** How a trace fails. */
export interface Failed {
  readonly error: SdError;
  /** How many of its ticks that takes, the failed one included. */
  readonly ticks: number;
}

/** A try may take this many times as long as the log's own run did, and a little more. */
const PATIENCE = { times: 20, ms: 500 };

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

function endsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = ms === Infinity ? undefined : setTimeout(resolve, ms, false);
    work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}

/** It yields whenever it must wait for a task's work. */
type Run = Generator<Promise<unknown>, Failed | undefined, void>;

export class TracePlayer {
  readonly inputs: readonly Input[];
  readonly tracks: readonly VaryTrack[];
  /** What the user should know of how the log fits the model. */
  readonly warnings: string[];
  /** Whether the log's own run failed by missing a goal. Any run that gets to its end is then judged by its goals. */
  judgesGoals = false;
  readonly taskResults: TaskResults;
  private readonly player: Player;
  private patienceMs = Infinity;

  constructor(
    model: SeqModel,
    private readonly log: LogReader,
    runTasks = false,
  ) {
    const { header, path } = log;
    const plan = planOfModel(model);
    const { warnings, gaps } = fitOf(plan, header, path, new Map());
    this.warnings = [...warnings];
    this.inputs = inputsOf(plan, log, runTasks);
    this.tracks = tracksOf(this.inputs, header.firstTick);
    const settings = { header, path, gaps, compare: false, tolerance: 0, onDifference: undefined, onLogEnd() {} };
    this.player = new Player(model, { ...settings, runTasks, liveVaries: true });
    this.taskResults = new TaskResults(this.player.tasks, this.inputs);
  }

  /** Plays from where the machine stands. `before` may end the run, with no failure, and `after` hears of each tick. */
  private *ticks(trace: InputTrace, before: (row: Row) => unknown, after?: (at: number) => void): Run {
    const { player, inputs } = this;
    const { engine } = player;
    const values = new Array<unknown>(this.log.header.dimensions.length).fill(ABSENT);
    const objects: (Ids | undefined)[] = [];
    const choices = Object.fromEntries(this.tracks.map(({ vary }) => [vary.name, [] as number[]]));
    const verdicts = this.judgesGoals ? new Verdicts(engine.plan) : undefined;
    choose(engine, choices);
    for (const [at, row] of trace.entries()) {
      if (before(row) === false) return undefined;
      for (let i = 0; i < inputs.length; i++) {
        const [{ place, vary }, { value, ids }] = [inputs[i] as Input, row[i] as Cell];
        if (vary) (choices[vary.name] as number[])[vary.spanAt(engine.tick)] = value as number;
        else [values[place], objects[place]] = [value, ids];
      }
      const entry = { tick: engine.tick, values, objects };
      const working = player.ready(entry);
      if (working) yield working;
      try {
        player.play(entry);
        verdicts?.observe(engine);
      } catch (error) {
        if (!(error instanceof SdError) || error.code === "Recording_failed") throw error;
        return { error, ticks: at + 1 };
      } finally {
        after?.(at);
      }
    }
    const error = verdicts?.missed(engine.tick);
    return error && { error, ticks: trace.length };
  }

  /** Takes a run to its end, or gives up on it after `ms`. */
  private async finish(run: Run, ms = Infinity): Promise<Failed | undefined> {
    const end = performance.now() + ms;
    const left = (): number => Math.max(1, end - performance.now());
    try {
      for (;;) {
        const next = ms === Infinity ? run.next() : within(left(), () => run.next());
        if (!next || next.done) return next?.value;
        if (!(await endsWithin(left(), next.value))) return undefined;
      }
    } finally {
      this.player.stop();
    }
  }

  /**
   * Plays the log's own inputs. It gives them back with each vary's choices in place of its values, which only a run
   * can tell: on a tick when the vary did not run, its dimension was held or was another node's.
   */
  async playLogged(
    logged: InputTrace,
    failure: Failure | undefined,
  ): Promise<{ trace: InputTrace; failed: Failed | undefined }> {
    const { player, tracks, inputs } = this;
    const began = performance.now();
    const loggedChoice = ({ cell }: VaryTrack, at: number): unknown => logged[at]?.[cell]?.value;
    const guessed = withStretches(
      logged,
      tracks.flatMap((track) =>
        logged.map((_, at) => {
          const choice = track.choiceOf(loggedChoice(track, at)) ?? track.plainest;
          return { track, from: at, to: at + 1, choice };
        }),
      ),
    );
    player.rewind();
    const { steps } = player.engine.plan;
    const indexes = tracks.map(({ vary }) =>
      steps.flatMap((step, index) => (step.vary && step.name === vary.name ? index : [])),
    );
    const chosen = tracks.map(() => new Map<number, number>());
    const misfits = new Set<Input>();
    // A run that failed on a tick had no time to reach its goals.
    this.judgesGoals = !failure;
    const run = this.ticks(
      guessed,
      (row) => this.taskResults.note(player.engine, row),
      (at) => {
        for (const [i, track] of tracks.entries()) {
          const value = loggedChoice(track, at);
          if (value === ABSENT || !indexes[i]?.some((index) => player.engine.ran(index))) continue;
          const [start, choice] = [track.spanStart(at), track.choiceOf(value)];
          if (choice === undefined || choice !== (chosen[i]?.get(start) ?? choice)) misfits.add(track.input);
          else chosen[i]?.set(start, choice);
        }
      },
    );
    const failed = await this.finish(run);
    this.judgesGoals = failed?.error.code === "Goal_missed";
    this.patienceMs = PATIENCE.ms + PATIENCE.times * (performance.now() - began);
    for (const { node, column } of inputs.filter((input) => misfits.has(input)))
      this.warnings.push(`${this.log.path} holds values of "${column.sd.name}" that ${node} can no longer give.`);
    const spans = tracks.flatMap((track, i) =>
      track.spans(logged).map((span) => ({ ...span, choice: chosen[i]?.get(span.from) ?? track.plainest })),
    );
    return { trace: withStretches(logged, spans), failed };
  }

  /** How an edited trace fails. One that no run could have, or that takes too long, does not. */
  attempt(trace: InputTrace): Promise<Failed | undefined> {
    const { player, taskResults } = this;
    player.rewind();
    return this.finish(
      this.ticks(trace, (row) => taskResults.arePossible(player.engine, row)),
      this.patienceMs,
    );
  }

  /** `trace` made `length` ticks long. Sensors keep their last values, and each vary is at its plainest from its next span. */
  extended(trace: InputTrace, length: number): InputTrace {
    const last = trace.at(-1);
    if (!last || length <= trace.length) return trace.slice(0, length);
    const rests = this.tracks.map(
      (track): Stretch => ({ track, from: track.spanStart(trace.length - 1, 1), to: length, choice: track.plainest }),
    );
    return withStretches(trace.concat(Array(length - trace.length).fill(repeatable(last, this.inputs))), rests);
  }

  /** Writes the run of a trace as a log. */
  async record(trace: InputTrace, path: string, force: boolean): Promise<Failed | undefined> {
    const { player, log } = this;
    player.rewind();
    const omit = stillOmitted(player.engine.plan, log.header);
    const recording = startRecording(player.machine, path, { force, omit });
    try {
      return await this.finish(this.ticks(trace, (row) => this.taskResults.compare(player.engine, row)));
    } finally {
      await recording.close();
    }
  }
}
