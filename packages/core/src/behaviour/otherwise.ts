import { checksOf, judge } from "../dimension/checks.js";
import { V } from "../dimension/fallback.js";
import { type AnyRequirement, requirement } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { demand, isObject } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { notInside } from "./messages.js";

/** What {@link Hold} makes. */
export interface Held<T> {
  readonly "~hold": T;
}

/** In `otherwise`: keep the dimension's last value on ticks when nothing estimates it, and use `initial` at first. */
export const Hold = <const T>(initial: T): Held<T> => ({ "~hold": initial });

/** An entry of `otherwise`: its dimension, and a requirement that gives its value under the dimension's name. */
export interface Default {
  readonly sd: AnySd;
  readonly value: AnyRequirement;
}

function constant(key: string, value: unknown): AnyRequirement {
  const get = (): unknown => value;
  return requirement(key, { reads: [], form: { is: "lang", requires: [], logic: get }, get });
}

/** Reads the `otherwise` of the behaviour `node`, within which the dimensions `written` are estimated. */
export function defaultsOf(node: string, otherwise: unknown, written: ReadonlyMap<string, AnySd>): Default[] {
  if (otherwise === undefined) return [];
  demand(isObject(otherwise) && !Array.isArray(otherwise), `${node}'s otherwise`, "an object", otherwise);
  return Object.entries(otherwise).map(([name, given]) => {
    const sd = written.get(name);
    if (!sd) throw new SdError(notInside(node, name), { node, sd: name });
    const held = isObject(given) && "~hold" in given;
    const value = held ? given["~hold"] : given;
    judge(checksOf([declarationOf(sd)]), value, (fault) => {
      throw new SdError(`Invalid_value: the otherwise of ${node} has a bad "${name}" (${fault}).`, { node, sd: name });
    });
    return { sd, value: held ? sd.past(1, V(value)) : constant(name, value) };
  });
}
