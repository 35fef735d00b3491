import { demand, demandMachine, demandOptions, engineOf, isSd } from "@sd-logic/core/internal";
import type { AnySd, Machine, Recorder } from "sd-logic";
import { demandPath, type Path } from "./path.js";
import { Tap, type Target } from "./write/tap.js";

export interface RecordOptions {
  /** Dimensions to leave out, or their names. An input's cannot be. */
  readonly omit?: readonly (AnySd | string)[] | undefined;
  /** Whether an existing file may be overwritten. */
  readonly force?: boolean | undefined;
}

/** A log that is being written. */
export interface Recording {
  /** Stops recording, and resolves when the log is whole on disk. It rejects if any tick was lost. */
  close(): Promise<void>;
}

function demandTarget(path: Path, options: RecordOptions): Target {
  demandOptions(options, "the options of a recording", "omit, force");
  const { omit, force = false } = options;
  demand(typeof force === "boolean", "force", "true or false", force);
  demand(omit === undefined || Array.isArray(omit), "omit", "an array", omit);
  const names = omit && Array.from(omit, (entry) => (isSd(entry) ? entry.name : (entry as string)));
  return { path: demandPath(path, "the log to write"), force, omit: names };
}

/** For the `record` option of `run` or `replay`: writes that run to an MCAP file, which is whole when the run settles. */
export function recordTo(path: Path, options: RecordOptions = {}): Recorder {
  const target = demandTarget(path, options);
  async function attach(machine: Machine): Promise<Tap> {
    const tap = new Tap(engineOf(machine), target);
    await tap.started();
    return tap;
  }
  const recorder = { "~attach": attach, "~target": target };
  return recorder;
}

/** Writes a machine's ticks from now on to an MCAP file, whether `run` or `tick` drives it. */
export function startRecording(machine: Machine, path: Path, options: RecordOptions = {}): Recording {
  demandMachine(machine, "the first argument of startRecording");
  const tap = new Tap(engineOf(machine), demandTarget(path, options));
  return { close: () => tap.close() };
}
