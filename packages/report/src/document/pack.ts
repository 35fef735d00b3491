import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import type { PageData } from "./data.js";

/** The JSON of `data`, a dimension at a time, so that it is never in memory as a whole. */
function* piecesOf({ dimensions, ...rest }: PageData): Generator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"dimensions":[`;
  for (const [index, dimension] of dimensions.entries()) yield (index > 0 ? "," : "") + JSON.stringify(dimension);
  yield "]}";
}

/** A page's data as gzipped JSON in base64, which no text of the user's can break out of. */
export async function pack(data: PageData): Promise<string> {
  const zipped = await buffer(Readable.from(piecesOf(data), { objectMode: false }).pipe(createGzip()));
  return zipped.toString("base64");
}
