import { mkdtemp, realpath, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isModel, isObject } from "@sd-logic/core/internal";
import { isSameFile, recordTo } from "@sd-logic/log/internal";
import type { Recorder, SeqModel } from "sd-logic";
import type { ModelFlags } from "../flags/options.js";
import { BadCall } from "../output/exit.js";
import { bundle } from "./bundle.js";

type Exports = Readonly<Record<string, unknown>>;

async function demandSource(file: string): Promise<string> {
  const found = await stat(file).catch(() => undefined);
  if (!found) throw new BadCall(`cannot find ${file}.`);
  if (!found.isFile() || !/\.[cm]?[jt]sx?$/.test(file))
    throw new BadCall(`${file} is not a TypeScript or JavaScript file.`);
  return realpath(file);
}

/** Runs a file, and gives its exports and the sources that it is made of. */
async function importFile(file: string): Promise<{ exports: Exports; sources: string[] }> {
  const entry = await demandSource(file);
  const folder = await realpath(await mkdtemp(join(tmpdir(), "sd-logic-")));
  try {
    const outfile = join(folder, "model.mjs");
    const sources = await bundle(entry, outfile);
    process.setSourceMapsEnabled(true);
    const exports = (await import(pathToFileURL(outfile).href)) as Exports;
    // A CommonJS file's exports arrive as the default.
    const isCommonJs = Object.keys(exports).length === 1 && isObject(exports.default) && !isModel(exports.default);
    return { exports: isCommonJs ? (exports.default as Exports) : exports, sources };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function pickModel(exports: Exports, file: string, name: string | undefined): SeqModel {
  const models = new Map(Object.entries(exports).filter((entry): entry is [string, SeqModel] => isModel(entry[1])));
  const [only, other] = new Set(models.values());
  if (!only) throw new BadCall(`${file} exports no model. Export one, as in: export default model([...]).`);
  const picked = name === undefined ? (models.get("default") ?? (other ? undefined : only)) : models.get(name);
  if (picked) return picked;
  const problem = name === undefined ? "exports several models" : `exports no model named ${name}`;
  throw new BadCall(`${file} ${problem}. Choose with --model from: ${[...models.keys()].join(", ")}.`);
}

/** The model that a command was given, and the recorder that its flags ask for. */
export async function loadModel(
  file: string,
  flags: ModelFlags,
): Promise<{ model: SeqModel; record: Recorder | undefined }> {
  const { record: out, omit, force } = flags;
  if (out === undefined && omit) throw new BadCall("--omit needs --record.");
  const { exports, sources } = await importFile(file);
  const model = pickModel(exports, file, flags.model);
  if (out === undefined) return { model, record: undefined };
  if (sources.some((source) => isSameFile(source, out)))
    throw new BadCall(`${out} is part of the model's source. Name another file to write.`);
  return { model, record: recordTo(out, { omit, force }) };
}
