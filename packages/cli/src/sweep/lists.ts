// The lists and spans of a sweep's flags.
import type { Span, SweepOptions, Value } from "@sd-logic/sweep/internal";
import { readParamsFile, splitSetting } from "../flags/params.js";
import { BadCall } from "../output/exit.js";

type Params = NonNullable<SweepOptions["params"]>;

/** The items between commas. `\,` is a comma within one, and `\\` a backslash. */
export const itemsOf = (text: string): string[] =>
  Array.from(`${text},`.matchAll(/((?:\\[,\\](?!$)|[^,])*),/gs), ([, item = ""]) => item.replace(/\\([,\\])/g, "$1"));

function numberOrSpan(text: string, flag: string): number | Span {
  const ends = text.split("..").map((end) => (end.trim() === "" ? Number.NaN : Number(end)));
  const [from = 0, to] = ends;
  if (ends.length > 2 || text.includes("...") || !ends.every(Number.isFinite))
    throw new BadCall(`${flag}: "${text}" is neither a number nor a span such as 1..5.`);
  return to === undefined ? from : { from, to };
}

export const seedsOf = (lists: readonly string[]): (number | Span)[] =>
  lists.flatMap(itemsOf).map((item) => numberOrSpan(item, "--seeds"));

/** The parameter's default tells how to read its values. Whatever does not suit it is left for the sweep to refuse. */
function valuesOf(name: string, text: string, usual: Value | undefined): Params[string] {
  const items = itemsOf(text);
  if (typeof usual === "boolean") return items.map((item) => (item === "true" ? true : item !== "false" && item));
  if (typeof usual !== "number") return items;
  const values = items.map((item) => numberOrSpan(item, `--set ${name}`));
  if (values.every((value) => typeof value === "number")) return values;
  if (values.length > 1) throw new BadCall(`--set ${name}: give a list or one span, not both.`);
  return values[0] as Span;
}

/** What `--params` and `--set` ask for, once the model's defaults are known. `--set` wins. */
export function paramsReader(
  file: string | undefined,
  sets: readonly string[],
): (defaults: Record<string, Value>) => Params {
  const saved = file === undefined ? {} : (readParamsFile(file) as Params);
  const texts = new Map<string, string>();
  for (const [name, text] of sets.map(splitSetting)) {
    if (texts.has(name)) throw new BadCall(`--set ${name} is given twice. List its values in one, with commas.`);
    texts.set(name, text);
  }
  return (defaults) => ({
    ...saved,
    ...Object.fromEntries(Array.from(texts, ([name, text]) => [name, valuesOf(name, text, defaults[name])])),
  });
}
