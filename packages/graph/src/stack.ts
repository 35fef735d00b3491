// Joins pictures that were laid out apart.
import { MARGIN, type Rectangle } from "./geometry.js";

/** Lines of SVG, and the area that they cover. */
export interface Picture extends Rectangle {
  readonly lines: readonly string[];
}

/** A row may be this wide even over a narrower picture. */
const MIN_ROW = 700;

/** Puts `above` in centred rows on top of `below`, which stays where it is. */
export function stack(above: readonly Picture[], below: Picture): Picture {
  const widthOf = (row: readonly Picture[]): number => row.reduce((sum, { width }) => sum + width - MARGIN, MARGIN);
  const rows: Picture[][] = [];
  for (const picture of above) {
    const row = rows.at(-1);
    if (row && widthOf([...row, picture]) <= Math.max(MIN_ROW, below.width)) row.push(picture);
    else rows.push([picture]);
  }
  const centre = below.x + below.width / 2;
  const width = Math.max(below.width, ...rows.map(widthOf));
  let { y, lines } = below;
  for (const row of rows.reverse()) {
    y -= Math.max(...row.map(({ height }) => height)) - MARGIN;
    let x = centre - widthOf(row) / 2;
    const moved = row.flatMap((picture) => {
      const shift = `${Math.round(x - picture.x)},${Math.round(y - picture.y)}`;
      x += picture.width - MARGIN;
      return [`<g transform="translate(${shift})">`, ...picture.lines, "</g>"];
    });
    lines = [...moved, ...lines];
  }
  return { x: centre - width / 2, y, width, height: below.y + below.height - y, lines };
}
