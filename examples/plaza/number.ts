const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Thousands set apart by one mark, and then decimals by another, as in 3,856.8 or 3.856,8. */
const GROUPED = /^[+-]?\d{1,3}([,.'\s])\d{3}(\1\d{3})*(?!\1)[.,]\d+$/;
/** Either 3856 or 3.856. Where cells are not parted by commas, it is because commas mark decimals. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** The number in a cell as a spreadsheet shows it, or `undefined` unless it is plainly one. */
export function numberOf(cell: string, delimiter: string): number | undefined {
  const signed = cell.replace("\u2212", "-").replace(/^\((.+)\)$/, "-$1");
  if (delimiter === "," && AMBIGUOUS.test(signed)) return undefined;
  const thousands = GROUPED.exec(signed)?.[1];
  const plain = (thousands ? signed.replaceAll(thousands, "") : signed).replace(",", ".");
  return PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
