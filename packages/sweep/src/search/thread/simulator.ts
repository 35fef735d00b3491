// Runs a job's trials. Each goes on from a fork of the run that it was made from, at the last tick that the two share.
import { engineOf, planOfModel } from "@sd-logic/core/internal";
import { choose } from "@sd-logic/verify/internal";
import type { Machine } from "sd-logic";
import type { Settings } from "../../batch.js";
import type { Fault, Value } from "../../case.js";
import { faultOf, hasTasks, withExit } from "../../thread/case-runner.js";
import type { TestedModel } from "../../thread/tested-model.js";
import { sensorsOf } from "../../thread/without-outputs.js";
import type { Candidate } from "../job.js";
import type { Space } from "./space.js";
import type { Trace } from "./trace.js";

/** How many checkpoints a whole run leaves, and the most that are kept. */
const CHECKPOINTS = 8;
const MAX_CHECKPOINTS = 24;

/** A run, stopped between two ticks. Only its forks go on. */
interface Checkpoint {
  readonly machine: Machine;
  readonly trace: Trace;
}

export interface Trial {
  readonly candidate: Candidate;
  readonly trace: Trace;
  /** It ran the ticks from `from` up to `to`. */
  readonly from: number;
  readonly to: number;
  readonly fault: Fault | undefined;
  readonly checkpoints: readonly Checkpoint[];
}

export class Simulator {
  /** The run that trials are being made from, and its checkpoints. */
  private parent: Candidate | undefined;
  private checkpoints: readonly Checkpoint[] = [];
  private readonly waits: boolean;
  private readonly forks: boolean;

  constructor(
    private readonly tested: TestedModel,
    private readonly settings: Settings,
    private readonly space: Space,
    private readonly blank: Trace,
  ) {
    const plan = planOfModel(tested.model);
    this.waits = hasTasks(plan);
    // A simulated input may keep state that no fork has.
    this.forks = space.timed.length > 0 && sensorsOf(plan).length === 0;
  }

  /** Makes a run the one that later trials are made from. */
  adopt(candidate: Candidate, checkpoints: readonly Checkpoint[] = []): void {
    const shared = this.sharedTicks(candidate);
    const kept = this.checkpoints.filter(({ machine }) => machine.ticks <= shared);
    this.checkpoints = [...new Set([...kept, ...checkpoints])].slice(-MAX_CHECKPOINTS);
    this.parent = candidate;
  }

  private sharedTicks(candidate: Candidate): number {
    return this.parent ? this.space.divergence(this.parent, candidate) : 0;
  }

  private latestUpTo(tick: number): Checkpoint | undefined {
    let latest: Checkpoint | undefined;
    for (const checkpoint of this.checkpoints) {
      const { ticks } = checkpoint.machine;
      if (ticks <= tick && ticks > (latest?.machine.ticks ?? 0)) latest = checkpoint;
    }
    return latest;
  }

  /** Runs a candidate until it has `end` ticks, fails, or has taken `allowance` more. */
  async run(candidate: Candidate, end: number, allowance: number): Promise<Trial> {
    const { tested, settings } = this;
    const { seed, values, choices } = this.space.runOf(candidate);
    const shared = Math.min(this.sharedTicks(candidate), end - 1);
    const start = this.latestUpTo(shared);
    const params = Object.fromEntries(settings.params.map((name, i) => [name, values[i] as Value]));
    const machine = start?.machine.fork() ?? tested.model.start({ seed, params });
    const trace = (start?.trace ?? this.blank).copy();
    const engine = engineOf(machine);
    choose(engine, choices);
    engine.observers = [{ ticked: () => trace.observe(engine), failed: () => trace.verdicts.observe(engine, true) }];
    if (settings.simulated) tested.repeats.watch(engine, { seed, params });
    const { parts } = tested.coverage;
    tested.coverage.onReached = (part) =>
      trace.enter(`${parts[part]?.kind === "exit" ? "exit" : "state"} ${part}`, engine.tick);

    const from = machine.ticks;
    const last = Math.min(end, from + allowance);
    const gap = Math.ceil(settings.ticks / CHECKPOINTS);
    const checkpoints: Checkpoint[] = [];
    let fault: Fault | undefined;
    try {
      while (machine.ticks < last) {
        const now = machine.ticks;
        if (this.forks && this.parent && now > from) checkpoints.push({ machine: machine.fork(), trace: trace.copy() });
        const stop = Math.min(last, (Math.floor(now / gap) + 1) * gap, shared > now ? shared : Infinity);
        if (this.waits) await machine.run({ ticks: stop - now, minMs: 0 });
        else while (machine.ticks < stop) machine.tick();
      }
      const missed = last === settings.ticks ? trace.verdicts.missed(last) : undefined;
      if (missed) throw missed;
    } catch (error) {
      fault = faultOf(error);
    } finally {
      tested.coverage.onReached = undefined;
    }
    tested.coverage.noteVerdicts(trace.verdicts);
    if (this.parent)
      this.adopt(
        this.parent,
        checkpoints.filter((it) => it.machine.ticks <= shared),
      );
    // A tick that fails has been run too.
    const to = Math.min(last, machine.ticks + 1);
    return { candidate, trace, from, to, fault: withExit(fault), checkpoints };
  }
}
