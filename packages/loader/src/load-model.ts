import { realpath, stat } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { isModel } from "@sd-logic/core/internal";
import type { SeqModel } from "sd-logic";
import { fingerprintOf } from "./fingerprint.js";
import { LoadError } from "./load-error.js";
import { type Exports, runFile } from "./run-file.js";
import { SCRIPT } from "./source.js";

export interface LoadOptions {
  /** The export to take. Without it, the default export or the only model. */
  readonly model?: string | undefined;
  /** Hears of each of the project's own files, even if the load fails. */
  readonly onSource?: ((path: string) => void) | undefined;
}

export interface Loaded {
  readonly model: SeqModel;
  /** The name that it is exported under. */
  readonly name: string;
  /** The absolute paths of the project's own files that were loaded. */
  readonly sources: readonly string[];
  /** A digest of those files, which is the same wherever the project is. */
  readonly fingerprint: string;
}

async function demandSource(file: string): Promise<string> {
  const found = await stat(file).catch(() => undefined);
  if (!found) throw new LoadError(`cannot find ${file}.`);
  if (!found.isFile() || !SCRIPT.test(file)) throw new LoadError(`${file} is not a TypeScript or JavaScript file.`);
  return realpath(file);
}

function pickModel(exports: Exports, file: string, name: string | undefined): Pick<Loaded, "model" | "name"> {
  const models = new Map(Object.entries(exports).filter((entry): entry is [string, SeqModel] => isModel(entry[1])));
  const [only, other] = new Set(models.values());
  if (!only) throw new LoadError(`${file} exports no model. Export one, as in: export default model([...]).`);
  const wanted = name ?? (models.has("default") || other ? "default" : ([...models.keys()][0] as string));
  const picked = models.get(wanted);
  if (picked) return { model: picked, name: wanted };
  const problem = name === undefined ? "exports several models" : `exports no model named ${name}`;
  throw new LoadError(`${file} ${problem}. Choose with --model from: ${[...models.keys()].join(", ")}.`);
}

async function load(file: string, { model, onSource }: LoadOptions): Promise<Loaded> {
  const entry = await demandSource(file);
  const seen = new Set([entry]);
  try {
    const exports = await runFile(entry, seen);
    // What the file has set off may fail at once, and is then heard of before the first tick.
    await setTimeout();
    const sources = [...seen].sort();
    return {
      // `module.exports = model([...])` is a default export.
      ...pickModel(isModel(exports) ? { default: exports } : exports, file, model),
      sources,
      fingerprint: fingerprintOf(entry, sources),
    };
  } finally {
    for (const source of seen) onSource?.(source);
  }
}

let queue: Promise<unknown> = Promise.resolve();

/** Runs `file` and the project's own files that it imports afresh, and gives its model. Packages are loaded only once. */
export function loadModel(file: string, options: LoadOptions = {}): Promise<Loaded> {
  // The hooks serve one load at a time.
  const loaded = queue.then(() => load(file, options));
  queue = loaded.catch(() => {});
  return loaded;
}
