import { ABSENT, decodeValue, isObject, reasonOf } from "@sd-logic/core/internal";
import { isFailure, type LoggedTick } from "../format/header.js";
import { Damage } from "./records.js";

function parse(text: string, names: readonly string[]): LoggedTick {
  const { tick, values: plain, exact: exactText, failure } = JSON.parse(text) as Record<string, unknown>;
  const exact: unknown = exactText === undefined ? undefined : JSON.parse(exactText as string);
  if (typeof tick !== "number" || !isObject(plain) || !(failure === undefined || isFailure(failure)))
    throw new TypeError("a field is missing");
  const values = names.map((name) => {
    if (isObject(exact) && Object.hasOwn(exact, name)) return decodeValue(exact[name]);
    const value = plain[name];
    // A dimension may be named "constructor", which every object inherits as a function.
    return value === undefined || typeof value === "function" ? ABSENT : value;
  });
  return { tick, values, failure };
}

/** The tick in a message, with a value for each of `names`. */
export function parseTick(text: string, names: readonly string[]): LoggedTick {
  try {
    return parse(text, names);
  } catch (error) {
    throw new Damage(`a message is not a tick (${reasonOf(error)})`);
  }
}
