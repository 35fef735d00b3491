// All that a task remembers, as two internal dimensions.
import { typed } from "../dimension/kind.js";
import { type AnyRequirement, recipeOf } from "../dimension/requirement.js";
import { type AnySd, type Declaration, declarationOf, declare } from "../dimension/sd.js";

/** The work in flight: enough to start it again. It is the same object until that lands or is replaced. */
export interface Job {
  readonly args: Readonly<Record<string, unknown>>;
  /** The first tick on which its result may land. */
  readonly due: number;
}

/** What lands. It is the task's only input, so a replay needs nothing else. */
export type Outcome = { readonly value: unknown } | { readonly error: string };

type Way = "encode" | "decode";

const both = (through: (way: Way) => (value: unknown) => unknown): Declaration["codec"] => ({
  encode: through("encode"),
  decode: through("decode"),
});

function recode(sd: AnySd | undefined, way: Way, value: unknown): unknown {
  const codec = sd && declarationOf(sd).codec;
  return codec && value !== undefined ? codec[way](value) : value;
}

/** A `Job`, or `undefined`. It is saved through the codecs of the dimensions that `requires` lists. */
export function jobOf(path: string, requires: readonly AnyRequirement[], rename: (sd: AnySd) => AnySd): AnySd {
  const sdOf = (entry: AnyRequirement): AnySd | undefined => {
    const { form } = recipeOf(entry);
    return form?.is === "value" ? rename(form.sd) : undefined;
  };
  const codec = both((way) => (value) => {
    const job = value as Job | undefined;
    const args = job && requires.map((entry) => [entry.key, recode(sdOf(entry), way, job.args[entry.key])]);
    return args && { ...job, args: Object.fromEntries(args) };
  });
  return declare(`~${path}~job`, { kind: typed(), codec, internal: "unlogged" });
}

/** The `Outcome` that lands on a tick, or `undefined`. It is saved through the codec of `output`. */
export function outcomeOf(path: string, output: AnySd): AnySd {
  const codec = both((way) => (value) => {
    const outcome = value as Outcome | undefined;
    return outcome && "value" in outcome ? { value: recode(output, way, outcome.value) } : outcome;
  });
  return declare(`~${path}~result`, { kind: typed(), codec: declarationOf(output).codec && codec, internal: "logged" });
}
