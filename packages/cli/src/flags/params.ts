// Reads `--set` and `--params`.
import { readFileSync } from "node:fs";
import { checkParams, declarationOf, isObject, type Params, paramsOf, planOfModel } from "@sd-logic/core/internal";
import { SdError, type SeqModel } from "sd-logic";
import { BadCall } from "../output/exit.js";
import type { ParamFlags } from "./options.js";

/** Refuses a wrong name with the nearest one, and a wrong value with the type or the range. `where` names the flag. */
export function demandParams(model: SeqModel, values: object, where: string): void {
  try {
    checkParams(planOfModel(model), values);
  } catch (error) {
    throw error instanceof SdError ? new BadCall(`${where}: ${error.message.replace(/^\w+: /, "")}`) : error;
  }
}

/** The two sides of `NAME=VALUE`. */
export function splitSetting(setting: string): [name: string, text: string] {
  const at = setting.indexOf("=");
  if (at < 1) throw new BadCall(`--set needs NAME=VALUE, as in --set kp=0.5, but got ${JSON.stringify(setting)}.`);
  return [setting.slice(0, at).trim(), setting.slice(at + 1)];
}

/** `text` as a value of the parameter `name`, checked. */
export function parseParam(model: SeqModel, name: string, text: string): number | boolean | string {
  const sd = paramsOf(planOfModel(model)).get(name);
  const kind = sd && declarationOf(sd).kind;
  const word = text.trim();
  let value: number | boolean | string = text;
  if (kind === Number && word !== "" && !Number.isNaN(Number(word))) value = Number(word);
  if (kind === Boolean && (word === "true" || word === "false")) value = word === "true";
  demandParams(model, { [name]: value }, "--set");
  return value;
}

/** What a `--params` file holds, unchecked. */
export function readParamsFile(file: string): object {
  let values: unknown;
  try {
    // Editors on Windows may begin a file with a byte order mark, and PowerShell writes UTF-16.
    const bytes = readFileSync(file);
    values = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  } catch (error) {
    throw new BadCall(`--params ${file} cannot be read as JSON: ${(error as Error).message}`);
  }
  if (!isObject(values) || Array.isArray(values))
    throw new BadCall(`--params ${file} must hold one JSON object, as in { "kp": 0.5 }.`);
  return values;
}

/** The values of a `--params` file, checked. */
export function readParams(model: SeqModel, file: string): Params {
  const values = readParamsFile(file);
  demandParams(model, values, `--params ${file}`);
  return values as Params;
}

/** All the values that the flags give. `--set` wins over the file, and a later one over an earlier. */
export function paramsFrom(model: SeqModel, { set = [], params }: ParamFlags): Params {
  const given = set.map(splitSetting).map(([name, text]) => [name, parseParam(model, name, text)] as const);
  return { ...(params === undefined ? {} : readParams(model, params)), ...Object.fromEntries(given) };
}
