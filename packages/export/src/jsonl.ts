import { flattener } from "./flatten.js";
import { json } from "./json.js";
import type { TickSource } from "./tick-source.js";

/** The lines of a log as JSON Lines, an object for each tick. It is flat, but for the dimensions in `whole`. */
export async function* jsonLines(log: TickSource, whole: readonly string[]): AsyncGenerator<string> {
  const flatten = flattener(log.header, whole, json);
  for await (const logged of log.ticks()) {
    const fields: string[] = [];
    flatten(logged, (column, text) => fields.push(`${JSON.stringify(column)}:${text}`));
    yield `{${fields.join(",")}}\n`;
  }
}
