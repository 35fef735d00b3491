// Runs one case.
import { type Engine, engineOf, type Observer, type Plan, planOfModel } from "@sd-logic/core/internal";
import { clip } from "@sd-logic/show/text";
import { choose, Verdicts } from "@sd-logic/verify/internal";
import { type Machine, SdError, type SeqModel } from "sd-logic";
import { type Batch, type Settings, unmeasured } from "../batch.js";
import { type Case, FAULTS, type Fault, type LogFile, type Outcome, type Value } from "../case.js";
import { reasonFor, refusal } from "../errors.js";
import { locateMeasure, type MeasureLocation, Measurer } from "./measures.js";
import { takeExit, warn } from "./process-guards.js";
import type { TestedModel } from "./tested-model.js";
import { sensorsOf } from "./without-outputs.js";

type Params = Record<string, Value>;

const MAX_MESSAGE = 1000;

export function demandInputsSupplied(model: SeqModel, { simulated }: Settings, takesLogs = true): void {
  const sensors = sensorsOf(planOfModel(model));
  if (simulated || sensors.length === 0) return;
  const fix = takesLogs ? "Feed it `logs`, or give" : "Say what the world may do with vary, or give";
  throw refusal(
    `the model reads the world through ${sensors.join(", ")}. ${fix} \`simulated\` if none of that is real.`,
  );
}

/** A log's path differs from machine to machine, and its name does not. */
const renamed = (message: string, source: Case[0]): string =>
  typeof source === "number" ? message : message.replaceAll(source.path, () => source.name);

export function faultOf(error: unknown, source: Case[0] = 0): Fault {
  if (!(error instanceof SdError)) return { code: "Node_failed", message: `Node_failed: ${reasonFor(error)}` };
  // That is not the case's doing.
  if (error.code === "Recording_failed") throw refusal(error.message.replace(/^\w+: /, ""));
  return { code: error.code, node: error.node, message: clip(renamed(error.message, source), MAX_MESSAGE) };
}

/** The fault of a run that has ended. A call of `process.exit` comes first, even if the model caught what it threw. */
export function withExit(fault: Fault | undefined): Fault | undefined {
  const exit = takeExit();
  return exit ? FAULTS.exited(`${fault?.node ?? "the model's code"} called ${exit}`, fault?.node) : fault;
}

export const hasTasks = ({ steps }: Plan): boolean => steps.some(({ worker }) => worker);

/** A run that was cut short says nothing about a goal that it had not reached. */
const marginCells = ({ rules, goals }: Verdicts, isWhole: boolean): string =>
  [
    ...rules.map(({ judged, least }) => (judged ? `,${least}` : ",")),
    ...goals.map(({ reached, greatest }) => (isWhole || reached ? `,${greatest}` : ",")),
  ].join("");

/** Runs the cases of one batch. */
export class CaseRunner {
  private readonly model: SeqModel;
  private readonly settings: Settings;
  private readonly locations: readonly MeasureLocation[];
  private readonly hasTasks: boolean;
  private readonly noVerdicts: Verdicts;
  private measurer: Measurer | undefined;
  private verdicts: Verdicts | undefined;

  constructor(
    private readonly tested: TestedModel,
    private readonly batch: Batch,
  ) {
    this.model = tested.model;
    this.settings = batch.settings;
    const plan = planOfModel(this.model);
    this.locations = this.settings.measures.map((measure) => locateMeasure(plan, measure));
    this.hasTasks = hasTasks(plan);
    this.noVerdicts = new Verdicts(plan);
  }

  /** It gives a promise only if the case must wait, which spares a tiny case the cost. */
  run([source, ...values]: Case): Outcome | Promise<Outcome> {
    const { settings, batch } = this;
    const params =
      values.length > 0 ? Object.fromEntries(settings.params.map((name, i) => [name, values[i] as Value])) : undefined;
    this.measurer = undefined;
    this.verdicts = undefined;
    try {
      if (typeof source === "number" && !this.hasTasks && !batch.record) {
        this.tick(source, params);
        return this.outcome(undefined);
      }
    } catch (error) {
      return this.outcome(faultOf(error, source));
    }
    return (typeof source === "number" ? this.drive(source, params) : this.replay(source, params)).then(
      () => this.outcome(undefined),
      (error) => this.outcome(faultOf(error, source)),
    );
  }

  private start(seed: number, params: Params | undefined): Machine {
    const { model, settings, batch } = this;
    const machine = model.start({ seed, params });
    const engine = engineOf(machine);
    if (batch.choices) choose(engine, batch.choices);
    if (settings.simulated) this.tested.repeats.watch(engine, { seed, params });
    return machine;
  }

  /** Follows the rules and goals. The measurer that it gives must be told of each tick that finishes. */
  private watch(engine: Engine): Measurer {
    const measurer = new Measurer(engine, this.locations);
    this.measurer = measurer;
    if (this.noVerdicts.isEmpty) return measurer;
    const verdicts = this.noVerdicts.copy();
    this.verdicts = verdicts;
    const judge: Observer = {
      ticked: () => verdicts.observe(engine),
      failed() {
        verdicts.observe(engine, true);
        measurer.addMarginsOfFailedTick();
      },
    };
    engine.observers = [...engine.observers, judge];
    return measurer;
  }

  private tick(seed: number, params: Params | undefined): void {
    const machine = this.start(seed, params);
    const measurer = this.watch(engineOf(machine));
    for (let left = this.settings.ticks; left > 0; left--) {
      machine.tick();
      measurer.ticked();
    }
  }

  private observe(engine: Engine): void {
    const measurer = this.watch(engine);
    engine.observers = [...engine.observers, measurer];
  }

  /** A flat-out run waits for each task, and stops them at its end. */
  private async drive(seed: number, params: Params | undefined): Promise<void> {
    const machine = this.start(seed, params);
    const { record: log } = this.batch;
    const record = log && (await import("@sd-logic/log/internal")).recordTo(log.path, { force: log.force });
    this.observe(engineOf(machine));
    await machine.run({ ticks: this.settings.ticks, minMs: 0, record });
  }

  private async replay(file: LogFile, params: Params | undefined): Promise<void> {
    const { openLog, Replay } = await import("@sd-logic/log/internal");
    const log = await openLog(file.path);
    try {
      const replay = await Replay.open(this.model, log, {
        tolerance: this.settings.tolerance,
        runTasks: this.settings.runTasks,
        params,
        // Other parameters are meant to give other values.
        onDifference: params && (() => {}),
        onStart: (machine) => this.observe(engineOf(machine)),
        onWarning: (message) => warn(message.includes(file.path) ? renamed(message, file) : `${file.name}: ${message}`),
      });
      await replay.run();
    } finally {
      await log.close();
    }
  }

  private outcome(fault: Fault | undefined): Outcome {
    const { measurer, verdicts, settings } = this;
    if (!measurer) return unmeasured(settings, withExit(fault) as Fault);
    if (verdicts) this.tested.coverage.noteVerdicts(verdicts);
    const missed = fault ? undefined : verdicts?.missed(measurer.ticks);
    const told = withExit(missed ? faultOf(missed) : fault);
    const cells = measurer.cells() + (settings.margins && verdicts ? marginCells(verdicts, !fault) : "");
    return told ? [measurer.ticks, cells, told] : [measurer.ticks, cells];
  }
}
