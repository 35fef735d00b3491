// What the files that a sweep writes have in common.
import { mkdirSync, type Stats, statSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { Outcome } from "../case.js";
import { refusal, writing } from "../errors.js";
import type { SweepResult } from "../options.js";

/** A file of results. It leaves an earlier one alone until it has something to write. */
export interface Output {
  add(from: number, outcomes: readonly Outcome[]): void;
  /** Called however the sweep ends. */
  finish(result: SweepResult): void;
}

const FORMATS: Readonly<Record<string, "csv" | "html">> = { "": "csv", ".csv": "csv", ".html": "html", ".htm": "html" };

export function formatOf(out: string): "csv" | "html" {
  const format = FORMATS[extname(out).toLowerCase()];
  if (!format) throw refusal(`cannot tell the format of ${out}. End its name with .csv or .html.`);
  return format;
}

const find = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });

/** Makes the folder of `out`, which may not be one of `inputs`. Tells whether it is a file that a journal can lie beside. */
export function prepareOutput(out: string, inputs: readonly string[], command = "sweep"): boolean {
  return writing(out, () => {
    const existing = find(out);
    if (existing?.isDirectory()) throw refusal(`${out} is a folder. Name a file to write.`);
    if (existing && inputs.map(find).some((input) => input?.ino === existing.ino && input.dev === existing.dev))
      throw refusal(`${out} is an input of this ${command}. Name another file to write.`);
    mkdirSync(dirname(out), { recursive: true });
    return (existing?.isFile() ?? true) && !/^\/(dev\/(stdout|stderr|fd\/)|proc\/)/.test(out);
  });
}
