// The room that a dimension's value gets on a page.
import { abbreviated } from "@sd-logic/show/show";

/** For a whole value: enough characters for 500 numbers with all their digits. */
export const VALUE_LENGTH = 12_000;

const [MIN_WIDTH, MAX_WIDTH] = [8, 30];

/** The characters on the graph that suit values like `texts`. One is for the mark of a value from an earlier tick. */
export const valueWidthOf = (texts: readonly (string | null)[]): number =>
  Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, ...texts.map((text) => abbreviated(text ?? "", 200).length)) + 1);
