import { demand, demandFunction, demandOptions, demandWhole, isObject } from "@sd-logic/core/internal";
import { refusal } from "./errors.js";
import type { SweepOptions } from "./options.js";

const TEXTS = ["model", "minimize", "maximize", "queue", "out", "record"] as const;
const LISTS = ["logs", "measure"] as const;
const SWITCHES = ["simulated", "strict", "resume"] as const;
const CALLBACKS = ["onRow", "onProgress", "onWarning"] as const;
/** The least and the greatest of each whole number. */
const WHOLE = {
  ticks: [1, Infinity],
  samples: [1, Infinity],
  sampleSeed: [0, Infinity],
  memoryMb: [32, 1_000_000],
  threads: [1, 1024],
} as const;
const OTHERS = ["seeds", "params", "tolerance", "timeoutMs", "signal"];
const KNOWN = ["file", ...TEXTS, ...LISTS, ...SWITCHES, ...CALLBACKS, ...Object.keys(WHOLE), ...OTHERS].join(", ");

type Key = keyof SweepOptions;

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
  ["sampleSeed", "samples"],
];

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";

function checkKinds(options: SweepOptions): void {
  const { file, params, tolerance = 0, timeoutMs = 1, signal } = options;
  const check = (key: Key, expected: string, test: (value: unknown) => boolean): void =>
    demand(options[key] === undefined || test(options[key]), `\`${key}\``, expected, options[key]);
  demand(isText(file) || file instanceof URL, "`file`", "the path of the file that exports the model", file);
  for (const key of TEXTS) check(key, "non-empty text", isText);
  for (const key of LISTS) check(key, "non-empty text, or an array of it", (value) => [value].flat().every(isText));
  for (const key of SWITCHES) check(key, "true or false", (value) => typeof value === "boolean");
  for (const key of CALLBACKS) demandFunction(options[key], key, true);
  for (const [key, [min, max]] of Object.entries(WHOLE))
    if (options[key as Key] !== undefined) demandWhole(options[key as Key], `\`${key}\``, min, max);
  check("params", "an object", () => isObject(params) && !Array.isArray(params));
  check("tolerance", "a finite number, 0 or more", () => Number.isFinite(tolerance) && tolerance >= 0);
  check("timeoutMs", "a finite number above 0", () => Number.isFinite(timeoutMs) && timeoutMs > 0);
  check("signal", "an AbortSignal", () => typeof signal?.addEventListener === "function");
}

/** Refuses all that is wrong whatever the model. */
export function checkOptions(options: SweepOptions): void {
  demandOptions(options, "the options of sweep", KNOWN);
  checkKinds(options);
  const has = (key: Key): boolean => options[key] !== undefined && options[key] !== false;
  for (const [one, other, why] of CLASHES)
    if (has(one) && has(other)) throw refusal(`\`${one}\` does not go with \`${other}\`. ${why}`);
  for (const [one, other] of NEEDS) if (has(one) && !has(other)) throw refusal(`\`${one}\` needs \`${other}\`.`);
  if (!has("ticks") && !has("logs")) throw refusal("give `ticks`, the length of each case, or `logs` to replay.");
}
