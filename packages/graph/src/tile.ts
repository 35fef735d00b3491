// Joins pictures that were laid out apart.
import { MARGIN, type Rectangle } from "./geometry.js";

/** Lines of SVG, and the area that they cover. */
export interface Picture extends Rectangle {
  readonly lines: readonly string[];
}

/** Puts pictures side by side, in rows of up to `maxWidth`. Neighbours share a margin. */
export function tile(pictures: readonly Picture[], maxWidth: number): Picture {
  const lines: string[] = [];
  let [x, y, width, height] = [0, 0, 2 * MARGIN, 2 * MARGIN];
  for (const picture of pictures) {
    if (x > 0 && x + picture.width > maxWidth) [x, y] = [0, height - MARGIN];
    const shift = `${Math.round(x - picture.x)},${Math.round(y - picture.y)}`;
    lines.push(`<g transform="translate(${shift})">`, picture.lines.join("\n"), "</g>");
    [width, height] = [Math.max(width, x + picture.width), Math.max(height, y + picture.height)];
    x += picture.width - MARGIN;
  }
  return { x: 0, y: 0, width, height, lines };
}
