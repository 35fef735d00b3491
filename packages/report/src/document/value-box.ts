// The room that a dimension's value gets on a page.
import { brief } from "@sd-logic/show/show";
import type { DimensionData } from "./data.js";

/** For a whole value: enough characters for 500 numbers with all their digits. */
export const VALUE_LENGTH = 12_000;

const BOX = { lines: 4, characters: 28, minCharacters: 10 };

/** A box on the graph that suits values like `texts`, for each of so many runs. */
export function boxOf(texts: readonly (string | null)[], runs: number): DimensionData["box"] {
  const lengths = texts.map((text) => brief(text ?? "", 200).length);
  // One more for the mark of a value from an earlier tick.
  const longest = Math.max(BOX.minCharacters, ...lengths) + 1;
  const lines = longest <= BOX.characters ? 1 : Math.min(BOX.lines / runs, Math.ceil(longest / (0.8 * BOX.characters)));
  return { lines, characters: Math.min(longest, BOX.characters) };
}
