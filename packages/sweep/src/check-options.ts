// Refuses the options of a sweep or a search that are wrong whatever the model.
import { demand, demandFunction, demandOptions, demandWhole, isObject } from "@sd-logic/core/internal";
import { refusal } from "./errors.js";
import type { SweepOptions } from "./options.js";
import type { SearchOptions } from "./search/options.js";

type Check = (value: unknown, key: string) => void;

const kind =
  (expected: string, test: (value: unknown) => boolean): Check =>
  (value, key) =>
    demand(test(value), `\`${key}\``, expected, value);

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";

const text = kind("non-empty text", isText);
const texts = kind("non-empty text, or an array of it", (value) => [value].flat().every(isText));
const flag = kind("true or false", (value) => typeof value === "boolean");
const callback: Check = (value, key) => void demandFunction(value, key, true);
const whole =
  (min: number, max = Infinity): Check =>
  (value, key) =>
    void demandWhole(value, `\`${key}\``, min, max);
const checkedElsewhere: Check = () => {};

const SHARED = {
  file: checkedElsewhere,
  model: text,
  ticks: whole(1),
  seeds: checkedElsewhere,
  params: kind("an object", (value) => isObject(value) && !Array.isArray(value)),
  measure: texts,
  minimize: text,
  maximize: text,
  simulated: flag,
  strict: flag,
  timeoutMs: kind("a finite number above 0", (value) => Number.isFinite(value) && Number(value) > 0),
  memoryMb: whole(32, 1_000_000),
  threads: whole(1, 1024),
  queue: text,
  signal: kind("an AbortSignal", (value) => typeof Object(value).addEventListener === "function"),
  onProgress: callback,
  onWarning: callback,
};

const SWEEP: Readonly<Record<keyof SweepOptions, Check>> = {
  ...SHARED,
  logs: texts,
  samples: whole(1),
  sampleSeed: whole(0),
  tolerance: kind("a finite number, 0 or more", (value) => Number.isFinite(value) && Number(value) >= 0),
  runTasks: flag,
  out: text,
  resume: flag,
  record: text,
  onRow: callback,
};

const SEARCH: Readonly<Record<keyof SearchOptions, Check>> = {
  ...SHARED,
  budget: whole(1),
  seed: kind("a finite number", Number.isFinite),
  out: texts,
  force: flag,
};

type Key = keyof SweepOptions | keyof SearchOptions;

const CLASHES: readonly (readonly [Key, Key, string])[] = [
  ["logs", "seeds", "A log has its own seed."],
  ["logs", "ticks", "A log is replayed to its end."],
  ["logs", "record", "Record a replay with sd-logic replay."],
  ["queue", "record", "Record on this machine."],
  ["minimize", "maximize", "Give one."],
];

const NEEDS: readonly (readonly [Key, Key])[] = [
  ["resume", "out"],
  ["tolerance", "logs"],
  ["runTasks", "logs"],
  ["sampleSeed", "samples"],
];

/** It gives the test of whether an option is on. */
function checkAll(
  options: Partial<Record<Key, unknown>>,
  command: string,
  checks: Readonly<Record<string, Check>>,
): (key: Key) => boolean {
  demandOptions(options, `the options of ${command}`, Object.keys(checks).join(", "));
  const { file } = options;
  demand(isText(file) || file instanceof URL, "`file`", "the path of the file that exports the model", file);
  for (const [key, check] of Object.entries(checks))
    if (options[key as Key] !== undefined) check(options[key as Key], key);
  const has = (key: Key): boolean => options[key] !== undefined && options[key] !== false;
  for (const [one, other, why] of CLASHES)
    if (has(one) && has(other)) throw refusal(`\`${one}\` does not go with \`${other}\`. ${why}`);
  for (const [one, other] of NEEDS) if (has(one) && !has(other)) throw refusal(`\`${one}\` needs \`${other}\`.`);
  return has;
}

export function checkSweepOptions(options: SweepOptions): void {
  const has = checkAll(options, "sweep", SWEEP);
  if (!has("ticks") && !has("logs")) throw refusal("give `ticks`, the length of each case, or `logs` to replay.");
}

export function checkSearchOptions(options: SearchOptions): void {
  const has = checkAll(options, "search", SEARCH);
  if (!has("ticks")) throw refusal("give `ticks`, the length of each run.");
  if (has("measure") && !has("minimize") && !has("maximize"))
    throw refusal("`measure` needs `minimize` or `maximize`.");
}
