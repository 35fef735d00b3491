// A filter's state as a vector: its fields in order, and which of them are angles.
import { demand, isObject } from "@sd-logic/core/internal";
import { refuseValue } from "../checks.js";

/** A filter's state, or a measurement: named numbers. */
export type Point = Readonly<Record<string, number>>;

/** The bound of a type whose fields are all numbers. Unlike `Point`, it admits interfaces. */
export type Numbers<T> = { readonly [Field in keyof T]: number };

const TURN = 2 * Math.PI;

/** The same angle, from -π to π. */
export const wrap = (angle: number): number => angle - TURN * Math.round(angle / TURN);

export function demandAngles(angles: unknown = [], what: string): readonly string[] {
  const valid = Array.isArray(angles) && angles.every((field) => typeof field === "string");
  demand(valid, what, "an array of field names", angles);
  return [...angles];
}

/** Turns points into vectors and back, and knows which fields are angles. */
export class Space {
  readonly fields: readonly string[];
  readonly isAngle: readonly boolean[];

  /** The space with the fields of `sample`, in their order. */
  constructor(sample: unknown, angles: readonly string[], what: string) {
    this.fields = isObject(sample) && !Array.isArray(sample) ? Object.keys(sample) : [];
    if (this.fields.length === 0) refuseValue(what, "an object of numbers", sample);
    for (const field of angles) this.indexOf(field, "each of angles");
    this.isAngle = this.fields.map((field) => angles.includes(field));
  }

  indexOf(field: string, what: string): number {
    const index = this.fields.indexOf(field);
    return index >= 0 ? index : refuseValue(what, `one of ${this.fields.join(", ")}`, field);
  }

  vector(point: Point, what: string): number[] {
    return this.fields.map((field) => numberIn(point, field, what));
  }

  point(vector: ArrayLike<number>): Point {
    const point: Record<string, number> = {};
    for (let i = 0; i < this.fields.length; i++) point[this.fields[i] as string] = vector[i] as number;
    return point;
  }

  wrapped(vector: readonly number[]): number[] {
    return vector.map((value, i) => (this.isAngle[i] ? wrap(value) : value));
  }

  /** `to - from`, the short way round for angles. */
  difference(to: readonly number[], from: readonly number[]): number[] {
    return this.wrapped(to.map((value, i) => value - (from[i] as number)));
  }
}

/** A field of a point that the user's code made. */
export function numberIn(point: Point | undefined, field: string, what: string): number {
  const value = point?.[field];
  return Number.isFinite(value) ? (value as number) : refuseValue(`"${field}" of ${what}`, "a finite number", value);
}
