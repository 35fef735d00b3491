// All that a task remembers, as two internal dimensions.
import { typed } from "../dimension/kind.js";
import { type AnySd, type Declaration, declarationOf, declare } from "../dimension/sd.js";
import type { Question } from "./question.js";

/** The work in flight: enough to start it again. It is the same object until that lands or is replaced. */
export interface Job extends Question {
  /** The first tick on which its result may land. */
  readonly due: number;
  /** Set if its state was left and has come back, so that it repeats an earlier tick's question. */
  readonly again?: true;
  /** Whose it is, where the cases of a `choose` have different tasks of one name. The first task's has none. */
  readonly variant?: number;
}

/** What lands. It is the task's only input, so a replay needs nothing else. */
export type Outcome = { readonly value: unknown } | { readonly error: string };

/** A job is data already. Stored snapshots have its dimension as one with a codec. */
const AS_IT_IS: Declaration["codec"] = { encode: (job) => job, decode: (job) => job };

/** A `Job`, or `undefined`. */
export const jobOf = (path: string): AnySd =>
  declare(`~${path}~job`, { kind: typed(), codec: AS_IT_IS, internal: "unlogged" });

/** The `Outcome` that lands on a tick, or `undefined`. It is saved through the codec of `output`. */
export function outcomeOf(path: string, output: AnySd): AnySd {
  const { codec } = declarationOf(output);
  const through = (way: "encode" | "decode") => (given: unknown) => {
    const value = (given as { readonly value?: unknown } | undefined)?.value;
    return value === undefined ? given : { value: codec?.[way](value) };
  };
  const own = codec && { encode: through("encode"), decode: through("decode") };
  return declare(`~${path}~result`, { kind: typed(), codec: own, internal: "logged" });
}
