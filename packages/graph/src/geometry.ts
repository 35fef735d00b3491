import type { Arrow, Box } from "./diagram.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Its point is the top left corner. */
export type Rectangle = Point & Size;

export interface Route {
  /** From tail to head. The line bends towards those in between. */
  readonly points: readonly Point[];
  /** The centre of its label. */
  readonly label: Point;
  /** How far from a bend the line begins to turn, if that is not as usual. */
  readonly corner?: number;
}

/** Its own rectangle holds everything. */
export interface Layout extends Rectangle {
  /** Of each box and frame, by id. */
  readonly places: ReadonlyMap<string, Rectangle>;
  readonly routes: ReadonlyMap<Arrow, Route>;
}

export interface Measure {
  box(box: Box): Size;
  label(lines: readonly string[]): Size;
}

export const MARGIN = 16;

/** The room for a frame's label. */
export const TITLE_HEIGHT = 20;

export const NOWHERE: Rectangle = { x: 0, y: 0, width: 0, height: 0 };
