const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Thousands set apart by one mark, and then decimals by another, as in 3,856.8 or 3.856,8. */
const GROUPED = /^[+-]?\d{1,3}([,.'\s])\d{3}(\1\d{3})*(?!\1)[.,]\d+$/;
/** Either 3856 or 3.856. Where cells are not parted by commas, it is because commas mark decimals. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
/** Thousands with no decimals, as in 3.856. Only the rest of its column can tell that from a fraction. */
const WHOLE = /^[+-]?[1-9]\d{0,2}([,.'\s])\d{3}(\1\d{3})*$/;

const signed = (cell: string): string => cell.replace("\u2212", "-").replace(/^\((.+)\)$/, "-$1");

/** The mark between a cell's thousands, if it has one beyond doubt. */
export const thousandsOf = (cell: string): string | undefined => GROUPED.exec(signed(cell))?.[1];

/**
 * The number in a cell as a spreadsheet shows it, or `undefined` unless it is plainly one.
 * `usual` is the mark between thousands elsewhere in its column.
 */
export function numberOf(cell: string, delimiter: string, usual: string | undefined): number | undefined {
  const text = signed(cell);
  const thousands = thousandsOf(text) ?? (WHOLE.exec(text)?.[1] === usual ? usual : undefined);
  if (!thousands && delimiter === "," && AMBIGUOUS.test(text)) return undefined;
  const plain = (thousands ? text.replaceAll(thousands, "") : text).replace(",", ".");
  return PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
