import { join } from "node:path";
import { clock, dynamicModel, node, sd, typed } from "sd-logic";
import { recordTo } from "sd-logic/log";

export interface Recording {
  readonly ticks: number;
  readonly periodMs?: number;
  readonly units?: Readonly<Record<string, string>>;
  readonly omit?: readonly string[];
  /** The tick that the recording begins at. */
  readonly from?: number;
}

/** For tests: records a model with one node for each signal, and returns the log's path. A signal may throw. */
export async function recordSignals(
  folder: string,
  name: string,
  signals: Readonly<Record<string, (tick: number) => unknown>>,
  { ticks, periodMs = 0, units = {}, omit = [], from = 0 }: Recording,
): Promise<string> {
  const dimensions = Object.keys(signals).map((key) =>
    sd(key, typed<unknown>(), units[key] ? { unit: units[key] } : {}),
  );
  const nodes = dimensions.map((dimension) =>
    node({
      name: `make ${dimension.name}`,
      requires: [clock],
      estimates: [dimension.as("value")],
      logic: ({ clock }) => ({ value: signals[dimension.name]?.(clock.tick) }),
    }),
  );
  const path = join(folder, name);
  const machine = await dynamicModel(nodes, { periodMs }).run({ ticks: from, minMs: 0, seed: 1 });
  const record = recordTo(path, { omit: dimensions.filter((each) => omit.includes(each.name)) });
  await machine.run({ ticks, minMs: 0, record }).catch((error: { code?: string }) => {
    if (error.code !== "Node_failed") throw error;
  });
  return path;
}
