// sd-logic as a contestant.
import type { Contestant } from "../race.js";
import { type ChainOptions, chainSource, indexes } from "../workload.js";

export interface Manner {
  /** Forbids code generation. */
  readonly interpreted?: boolean;
  /** Calls `run` flat out, rather than `tick`. */
  readonly run?: boolean;
}

/** `source` is a module that exports a model by default, and declares the dimensions `sds`. */
export function modelContestant(name: string, source: string, sds: readonly string[], manner: Manner): Contestant {
  const run = manner.run
    ? "async run(ticks) { await machine.run({ ticks }); }"
    : "run(ticks) { for (let i = 0; i < ticks; i++) machine.tick(); }";
  return {
    name,
    flags: manner.interpreted ? ["--disallow-code-generation-from-strings"] : [],
    source: `${source.replace("export default", "const subject =")}
const machine = subject.start({ seed: 1 });
export default { ${run}, values: () => [${sds}].map((sd) => machine.get(sd)) };`,
  };
}

export function library(name: string, options: ChainOptions & Manner): Contestant {
  const sds = indexes(options.nodes).map((i) => `d${i}`);
  return modelContestant(name, chainSource(options), sds, options);
}
