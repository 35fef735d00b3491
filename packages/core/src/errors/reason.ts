import { describe, isObject } from "./arguments.js";

/** How far to go down a chain of causes, which may be a circle. */
const MAX_CAUSES = 4;

/**
 * What a thrown value says. One with no message, such as Node.js's `AggregateError` for a refused connection or a
 * WebSocket's error event, is told by the errors that it holds, or else by its name and code.
 */
export function reasonOf(thrown: unknown, depth = 0): string {
  if (!isObject(thrown) || depth > MAX_CAUSES) return describe(thrown);
  const { message, errors, cause, error, name, type, code } = thrown;
  if (typeof message === "string" && message.trim()) return message;
  const held = [errors, cause, error].flat().filter((inner) => inner !== undefined && inner !== null);
  const told = held[0] ? held.map((inner) => reasonOf(inner, depth + 1)) : [name ?? type, code];
  const words = told.filter((word) => typeof word === "string" || typeof word === "number");
  return [...new Set(words)].join(held[0] ? "; " : " ") || describe(thrown);
}
