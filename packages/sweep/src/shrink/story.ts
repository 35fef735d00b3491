// What the world told a model, tick by tick. It is all that a shrink edits.
import { ABSENT, type Column, declarationOf, type Ids, type Plan } from "@sd-logic/core/internal";
import { type Failure, inputOf, type LoggedTick, type LogReader } from "@sd-logic/log/internal";

/** A dimension that comes from outside. */
export interface Input {
  readonly column: Column;
  /** Its place among a logged tick's values. */
  readonly place: number;
  readonly source: "sensor" | "param" | "task";
}

/** An input's value on one tick, as the log holds it. */
export interface Cell {
  readonly value: unknown;
  /** The numbers of its objects. An edited value has none. */
  readonly ids?: Ids | undefined;
}

/** A tick: one cell for each input. */
export type Moment = readonly Cell[];

export type Story = readonly Moment[];

export function inputsOf(plan: Plan, { header }: LogReader): Input[] {
  return header.dimensions.flatMap(({ name }, place): Input[] => {
    const column = plan.columns.get(name);
    if (!column || inputOf(plan, column) === undefined) return [];
    const { param, internal } = declarationOf(column.sd);
    return [{ column, place, source: param ? "param" : internal ? "task" : "sensor" }];
  });
}

/** With ticks dropped, a state may run its input on a tick where it had not. So each gap takes the nearest value. */
function fillGaps(story: Cell[][], input: number): void {
  let last = story.find((moment) => moment[input]?.value !== ABSENT)?.[input];
  for (const moment of story) {
    if (moment[input]?.value !== ABSENT) last = moment[input];
    else if (last) moment[input] = last;
  }
}

/** A log's inputs, and how its run failed. */
export async function readStory(
  log: LogReader,
  inputs: readonly Input[],
  plan: Plan,
): Promise<{ story: Story; failure: Failure | undefined }> {
  const story: Cell[][] = [];
  let failure: Failure | undefined;
  for await (const entry of log.ticks()) {
    story.push(inputs.map(({ place }) => ({ value: entry.values[place], ids: entry.objects?.[place] })));
    failure = entry.failure;
  }
  // Under "warnings", a gap is the input's own doing.
  if (plan.settings.safety !== "warnings")
    for (const [i, { source }] of inputs.entries()) if (source === "sensor") fillGaps(story, i);
  return { story, failure };
}

/** Makes moments into the ticks that a player takes. One tick's arrays serve again for the next. */
export function tickMaker(inputs: readonly Input[], places: number): (moment: Moment, tick: number) => LoggedTick {
  const values = new Array<unknown>(places).fill(ABSENT);
  const objects: (Ids | undefined)[] = [];
  return (moment, tick) => {
    for (let i = 0; i < inputs.length; i++) {
      const [{ place }, { value, ids }] = [inputs[i] as Input, moment[i] as Cell];
      values[place] = value;
      objects[place] = ids;
    }
    return { tick, values, objects };
  };
}
