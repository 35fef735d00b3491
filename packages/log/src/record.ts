import {
  type Attachment,
  demand,
  demandFunction,
  demandMachine,
  demandOptions,
  demandWhole,
  engineOf,
  isSd,
} from "@sd-logic/core/internal";
import type { AnySd, Machine, Recorder } from "sd-logic";
import { demandPath, type Path } from "./path.js";
import type { Limits } from "./write/rollover.js";
import { isExcused, type Target, TickLogger } from "./write/tick-logger.js";

/** What `recordTo` and `startRecording` may be told. */
export interface RecordOptions {
  /** Dimensions to leave out, or their names. An input's cannot be. */
  readonly omit?: readonly (AnySd | string)[] | undefined;
  /** Whether an existing file may be overwritten. A log that rolls over goes on after its existing files instead. */
  readonly force?: boolean | undefined;
  /** Whether to compress with zstd, as is the default. */
  readonly compress?: boolean | undefined;
  /** Rolls over to a new file rather than let one pass this size. `run.mcap` becomes `run.000001.mcap` and so on. */
  readonly maxBytes?: number | undefined;
  /** Rolls over when a file spans this much of the model's time, or of real time if the model has no period. */
  readonly maxMs?: number | undefined;
  /** How many of the newest files to keep, when it rolls over. Older ones are deleted. The default keeps all. */
  readonly keep?: number | undefined;
  /** Whether the run goes on unrecorded, with a warning, if the disk is full or fails. By default the run fails too. */
  readonly bestEffort?: boolean | undefined;
  /** Hears each warning as text. The default prints it with `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** A log that is being written. */
export interface Recording {
  /** Stops recording, and resolves when the log is whole on disk. It rejects if any tick was lost. */
  close(): Promise<void>;
}

/** A smaller file would hold little but its header. */
const MIN_BYTES = 2 ** 14;

function demandLimits({ maxBytes, maxMs, keep }: RecordOptions): Limits | undefined {
  const rolls = maxBytes !== undefined || maxMs !== undefined;
  if (maxBytes !== undefined) demandWhole(maxBytes, "maxBytes", MIN_BYTES);
  if (keep !== undefined) demandWhole(keep, "keep", 1);
  demand(maxMs === undefined || (Number.isFinite(maxMs) && maxMs > 0), "maxMs", "a finite number above 0", maxMs);
  demand(rolls || keep === undefined, "keep", "given with maxBytes or maxMs", keep);
  return rolls ? { maxBytes: maxBytes ?? Infinity, maxMs: maxMs ?? Infinity, keep: keep ?? Infinity } : undefined;
}

function demandTarget(path: Path, options: RecordOptions): Target {
  demandOptions(
    options,
    "the options of a recording",
    "omit, force, compress, maxBytes, maxMs, keep, bestEffort, onWarning",
  );
  const { omit, force = false, compress = true, bestEffort = false, onWarning = console.warn } = options;
  demand(typeof force === "boolean", "force", "true or false", force);
  demand(typeof compress === "boolean", "compress", "true or false", compress);
  demand(typeof bestEffort === "boolean", "bestEffort", "true or false", bestEffort);
  demandFunction(onWarning, "onWarning");
  demand(omit === undefined || Array.isArray(omit), "omit", "an array", omit);
  const names = omit && Array.from(omit, (entry) => (isSd(entry) ? entry.name : (entry as string)));
  const limits = demandLimits(options);
  return { path: demandPath(path, "the log to write"), force, omit: names, compress, limits, bestEffort, onWarning };
}

/** There is none if the disk fails at once, and the run may go on without it. */
function startLogger(machine: Machine, target: Target): TickLogger | undefined {
  try {
    return new TickLogger(engineOf(machine), target);
  } catch (error) {
    if (isExcused(error, target)) return undefined;
    throw error;
  }
}

/** For the `record` option of `run` or `replay`: writes that run to an MCAP file, which is whole when the run settles. */
export function recordTo(path: Path, options: RecordOptions = {}): Recorder {
  const target = demandTarget(path, options);
  async function attach(machine: Machine): Promise<Attachment> {
    const logger = startLogger(machine, target);
    logger?.closeOnSignal();
    await logger?.started();
    return logger ?? { close: async () => {} };
  }
  const recorder = { "~attach": attach, "~target": target };
  return recorder;
}

/** Writes a machine's ticks from now on to an MCAP file, whether `run` or `tick` drives it. */
export function startRecording(machine: Machine, path: Path, options: RecordOptions = {}): Recording {
  demandMachine(machine, "the first argument of startRecording");
  const logger = startLogger(machine, demandTarget(path, options));
  logger?.closeOnSignalOnceIdle();
  return { close: async () => logger?.close() };
}
