// A cloud is stored by column, but users' functions take one particle at a time.
import type { Columns } from "./cloud.js";
import { numberIn, type Point } from "./state-space.js";

export interface Rows {
  /** Particle `i`, as a new object. */
  read(columns: Columns, i: number): Point;
  /** Stores a moved particle as particle `i`. It refuses one that lacks a finite number in any field. */
  write(columns: Columns, i: number, particle: Point): void;
}

export const plainRows = (fields: readonly string[]): Rows => ({
  read(columns, i) {
    const particle: Record<string, number> = {};
    for (let f = 0; f < fields.length; f++) particle[fields[f] as string] = (columns[f] as Float64Array)[i] as number;
    return particle;
  },
  write(columns, i, particle) {
    for (let f = 0; f < fields.length; f++)
      (columns[f] as Float64Array)[i] = numberIn(particle, fields[f] as string, "a moved particle");
  },
});

/** The same with each field spelt out, which V8 runs several times faster. Names enter only as string literals. */
function generatedRows(fields: readonly string[], plain: Rows): Rows {
  const keys = fields.map((field) => JSON.stringify(field));
  const stores = keys.map((key, f) => `Number.isFinite(v=p[${key}])&&(c[${f}][i]=v,true)`);
  const source = `"use strict";return{
read:(c,i)=>({${keys.map((key, f) => `${key}:c[${f}][i]`)}}),
write(c,i,p){let v;if(!(p&&${stores.join("&&")}))plain.write(c,i,p)}}`;
  return new Function("plain", source)(plain) as Rows;
}

// sd-logic-ignore: a cache, which changes no result.
const made = new Map<string, Rows>();

/** The quickest rows that the host allows. */
export function rowsOf(fields: readonly string[]): Rows {
  const key = JSON.stringify(fields);
  let rows = made.get(key);
  if (rows) return rows;
  rows = plainRows(fields);
  try {
    rows = generatedRows(fields, rows);
  } catch {
    // Code generation is forbidden here.
  }
  made.set(key, rows);
  return rows;
}
