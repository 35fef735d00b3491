import { type Params, withSafety } from "@sd-logic/core/internal";
import { LoadError, type Loaded, loadModel as load } from "@sd-logic/loader";
import type { RecordOptions } from "@sd-logic/log";
import { isSameFile, recordTo } from "@sd-logic/log/internal";
import type { Recorder } from "sd-logic";
import type { ModelFlags } from "../flags/options.js";
import { paramsFrom } from "../flags/params.js";
import { BadCall } from "../output/exit.js";

/** The model that a command was given, loaded afresh, with the parameters and the recorder that its flags ask for. */
export async function loadModel(
  file: string,
  flags: ModelFlags & Pick<RecordOptions, "bestEffort" | "onWarning">,
  onSource?: (path: string) => void,
): Promise<Loaded & { params: Params; record: Recorder | undefined }> {
  const { record: out, omit, force, bestEffort, onWarning } = flags;
  if (out === undefined && omit) throw new BadCall("--omit needs --record.");
  if (out === undefined && bestEffort) throw new BadCall("--best-effort needs --record.");
  const found = await load(file, { model: flags.model, onSource }).catch((error: unknown) => {
    throw error instanceof LoadError ? new BadCall(error.message) : error;
  });
  const model = flags.strict ? withSafety(found.model, "strict") : found.model;
  const loaded = { ...found, model, params: paramsFrom(model, flags) };
  if (out === undefined) return { ...loaded, record: undefined };
  if (loaded.sources.some((source) => isSameFile(source, out)))
    throw new BadCall(`${out} is part of the model's source. Name another file to write.`);
  return { ...loaded, record: recordTo(out, { omit, force, bestEffort, onWarning }) };
}
