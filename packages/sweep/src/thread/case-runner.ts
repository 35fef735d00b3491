// Runs one case.
import { type Engine, engineOf, planOfModel } from "@sd-logic/core/internal";
import { clip } from "@sd-logic/show/text";
import { SdError, type SeqModel } from "sd-logic";
import {
  type Case,
  FAULTS,
  type Fault,
  type LogFile,
  type Outcome,
  type Settings,
  unmeasured,
  type Value,
} from "../batch.js";
import { reasonFor, refusal } from "../errors.js";
import { locateMeasure, type MeasureLocation, Measurer } from "./measures.js";
import { takeExit, warn } from "./process-guards.js";
import { sensorsOf } from "./without-outputs.js";

type Params = Record<string, Value>;

const MAX_MESSAGE = 1000;

export function demandInputsSupplied(model: SeqModel, { simulated }: Settings): void {
  const sensors = sensorsOf(planOfModel(model));
  if (simulated || sensors.length === 0) return;
  throw refusal(
    `the model reads the world through ${sensors.join(", ")}. Feed it \`logs\`, or give \`simulated\` if none of that is real.`,
  );
}

/** A log's path differs from machine to machine, and its name does not. */
const renamed = (message: string, source: Case[0]): string =>
  typeof source === "number" ? message : message.replaceAll(source.path, () => source.name);

function faultOf(error: unknown, source: Case[0]): Fault {
  if (!(error instanceof SdError)) return { code: "Node_failed", message: `Node_failed: ${reasonFor(error)}` };
  // That is not the case's doing.
  if (error.code === "Recording_failed") throw refusal(error.message.replace(/^\w+: /, ""));
  return { code: error.code, node: error.node, message: clip(renamed(error.message, source), MAX_MESSAGE) };
}

/** Runs the cases of one batch on a model whose outputs and hooks have been taken out. */
export class CaseRunner {
  private readonly locations: readonly MeasureLocation[];
  private readonly hasTasks: boolean;
  private measurer: Measurer | undefined;

  constructor(
    private readonly model: SeqModel,
    private readonly settings: Settings,
    private readonly record: string | undefined,
  ) {
    const plan = planOfModel(model);
    this.locations = settings.measures.map((measure) => locateMeasure(plan, measure));
    this.hasTasks = plan.steps.some(({ worker }) => worker);
  }

  /** It gives a promise only if the case must wait, which spares a tiny case the cost. */
  run([source, ...values]: Case): Outcome | Promise<Outcome> {
    const { settings, record } = this;
    const params =
      values.length > 0 ? Object.fromEntries(settings.params.map((name, i) => [name, values[i] as Value])) : undefined;
    this.measurer = undefined;
    try {
      if (typeof source === "number" && !this.hasTasks && !record) {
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

  private watch(engine: Engine): Measurer {
    this.measurer = new Measurer(engine, this.locations);
    return this.measurer;
  }

  private tick(seed: number, params: Params | undefined): void {
    const machine = this.model.start({ seed, params });
    const measurer = this.watch(engineOf(machine));
    for (let left = this.settings.ticks; left > 0; left--) {
      machine.tick();
      measurer.ticked();
    }
  }

  private observe(engine: Engine): void {
    engine.observers = [...engine.observers, this.watch(engine)];
  }

  /** A flat-out run waits for each task, and stops them at its end. */
  private async drive(seed: number, params: Params | undefined): Promise<void> {
    const machine = this.model.start({ seed, params });
    const record = this.record ? (await import("@sd-logic/log/internal")).recordTo(this.record) : undefined;
    this.observe(engineOf(machine));
    await machine.run({ ticks: this.settings.ticks, minMs: 0, record });
  }

  private async replay(file: LogFile, params: Params | undefined): Promise<void> {
    const { openLog, Replay } = await import("@sd-logic/log/internal");
    const log = await openLog(file.path);
    try {
      const replay = await Replay.open(this.model, log, {
        tolerance: this.settings.tolerance,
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
    const { measurer, settings } = this;
    const exit = takeExit();
    const told = exit ? FAULTS.exited(`${fault?.node ?? "the model's code"} called ${exit}`, fault?.node) : fault;
    if (!measurer) return unmeasured(settings, told as Fault);
    return told ? [measurer.ticks, measurer.cells(), told] : [measurer.ticks, measurer.cells()];
  }
}
