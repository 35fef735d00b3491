// A parameter is a dimension that an input of the library's own estimates. So it is logged, replayed and saved as any other.

import { requirement } from "../dimension/requirement.js";
import { type AnySd, declarationOf, type Setting } from "../dimension/sd.js";
import { demand, describe } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { View } from "../lang/view.js";
import type { Engine } from "../machine/engine.js";
import { type Step, TOP } from "../node/step.js";
import { nearest } from "./nearest.js";

const settingOf = (sd: AnySd): Setting => declarationOf(sd).param as Setting;

export function demandFit(name: string, { value: usual, range, integer }: Setting, value: unknown): void {
  const what = `the parameter "${name}"`;
  if (typeof usual !== "number") {
    demand(typeof value === typeof usual, what, typeof usual === "string" ? "text" : "true or false", value);
    return;
  }
  const [min, max] = range ?? [-Infinity, Infinity];
  const fits = typeof value === "number" && value >= min && value <= max && (!integer || Number.isInteger(value));
  const number = integer ? "a whole number" : "a number";
  demand(fits, what, range ? `${number} from ${min} to ${max}` : number, value);
}

export function check(all: ReadonlyMap<string, AnySd>, name: string, value: unknown): void {
  const sd = all.get(name);
  if (!sd)
    throw new SdError(
      `Invalid_argument: the model has no parameter ${describe(name)}. Did you mean "${nearest(name, all.keys())}"?`,
    );
  demandFit(name, settingOf(sd), value);
}

function inputOf(sd: AnySd): Step {
  const { name } = sd;
  const { value } = settingOf(sd);
  return {
    name: `param ${name}`,
    role: "input",
    origin: "param",
    scope: TOP,
    requires: [
      requirement("value", { reads: [], get: ({ frame }: View) => (frame as Engine).params.get(name) ?? value }),
    ],
    results: [{ key: "value", sd }],
    logic: ({ value }) => ({ value }),
  };
}

export function supply(used: readonly AnySd[], steps: readonly Step[]): Step[] {
  const params = new Map<string, AnySd>();
  const textOf = ({ value, range, integer }: Setting): string => `${describe(value)} ${range} ${integer}`;
  for (const sd of used) {
    const first = params.get(sd.name) ?? sd;
    params.set(sd.name, first);
    if (textOf(settingOf(first)) === textOf(settingOf(sd))) continue;
    throw new SdError(
      `Conflicting_sd_type: two parameters are named "${sd.name}", with different defaults or ranges. Share one, or rename one.`,
      { sd: sd.name },
    );
  }
  for (const { name: node, results } of steps) {
    const sd = results.find((result) => params.has(result.sd.name))?.sd.name;
    if (sd === undefined) continue;
    throw new SdError(`Overwriting_sd_estimate: ${node} estimates "${sd}", which is a parameter. Rename one.`, {
      node,
      sd,
    });
  }
  return [...Array.from(params.values(), inputOf), ...steps];
}
