// What the world told a model, tick by tick. It is all that a shrink edits.
import { ABSENT, type Column, declarationOf, decodeValue, type Ids, judge, type Plan } from "@sd-logic/core/internal";
import { type Failure, inputOf, type LogReader } from "@sd-logic/log/internal";
import { type Vary, variesOf } from "@sd-logic/verify/internal";

/** A dimension that comes from outside. */
export interface Input {
  /** The full name of the node that gives it. */
  readonly node: string;
  readonly column: Column;
  /** Its place among a logged tick's values. */
  readonly place: number;
  readonly source: "sensor" | "param" | "task" | "vary";
  readonly vary?: Vary | undefined;
}

/** An input's value on one tick, as the log holds it. A vary's is its choice: a number in its range, or an option's index. */
export interface Cell {
  readonly value: unknown;
  /** The numbers of its objects. An edited value has none. */
  readonly ids?: Ids | undefined;
}

/** One tick: a cell for each input. */
export type Row = readonly Cell[];

export type InputTrace = readonly Row[];

/** Several varies may give one dimension, each in a state of its own. Each is then an input. A task that is run is none. */
export function inputsOf(plan: Plan, { header }: LogReader, runTasks = false): Input[] {
  const varies = variesOf(plan);
  return header.dimensions.flatMap(({ name }, place): Input[] => {
    const column = plan.columns.get(name);
    if (!column || inputOf(plan, column) === undefined) return [];
    const own = varies.filter(({ sd }) => sd === name);
    const varied = own.map((vary): Input => ({ node: vary.name, column, place, source: "vary", vary }));
    const step = column.writers.map((index) => plan.steps[index]).find((it) => it?.role === "input" && !it.vary);
    if (!step || (runTasks && step.origin === "task")) return varied;
    const source = step.origin === "param" || step.origin === "task" ? step.origin : "sensor";
    return [{ node: step.name, column, place, source }, ...varied];
  });
}

/** Whether a sensor could give `saved`. It must pass the checks unchanged, since a replay does not apply a schema again. */
export function admits({ column: { sd, checks } }: Input, saved: unknown): boolean {
  const { codec } = declarationOf(sd);
  let isSound = true;
  try {
    const value = codec ? codec.decode(structuredClone(saved)) : saved;
    const stored = judge(checks, value, () => {
      isSound = false;
    });
    return isSound && Object.is(stored, value);
  } catch {
    return false;
  }
}

/** With ticks dropped, a state may run its input on a tick where it had not. So each gap takes the nearest value. */
function fillGaps(rows: Cell[][], input: number): void {
  let last = rows.find((row) => row[input]?.value !== ABSENT)?.[input];
  for (const row of rows) {
    if (row[input]?.value !== ABSENT) last = row[input];
    else if (last) row[input] = last;
  }
}

/** A log's inputs, and how its run failed. The cells of varies still hold values, and not choices. */
export async function readTrace(
  log: LogReader,
  inputs: readonly Input[],
  plan: Plan,
): Promise<{ trace: InputTrace; failure: Failure | undefined }> {
  const trace: Cell[][] = [];
  let failure: Failure | undefined;
  for await (const entry of log.ticks()) {
    trace.push(inputs.map(({ place }) => ({ value: entry.values[place], ids: entry.objects?.[place] })));
    failure = entry.failure;
  }
  // Under "warnings", a gap is the input's own doing.
  if (plan.settings.safety !== "warnings")
    for (const [i, { source }] of inputs.entries()) if (source === "sensor") fillGaps(trace, i);
  return { trace, failure };
}

/** A parameter that the log has at its default of then takes that of today, since a new default may be the mend. */
export function withTodaysDefaults(trace: InputTrace, inputs: readonly Input[], { header }: LogReader): InputTrace {
  const defaults = inputs.map(({ source, place, column }) => {
    const logged = source === "param" ? header.dimensions[place]?.param : undefined;
    return logged && { old: decodeValue(logged.default), today: declarationOf(column.sd).param?.value };
  });
  return trace.map((row) =>
    row.map((cell, i) => {
      const known = defaults[i];
      return known && cell.value === known.old ? { value: known.today } : cell;
    }),
  );
}

/** `row` as it may stand on further ticks: a task's result lands only once. */
export const repeatable = (row: Row, inputs: readonly Input[]): Row =>
  row.map((cell, i) => (inputs[i]?.source === "task" ? { value: undefined } : cell));
