// How generated code gets at the values of dimensions.
import type { AnySd } from "../dimension/sd.js";
import type { Column, Plan } from "./plan.js";

/** Pieces of code, in which `e` is the frame. */
export interface Layout {
  /** The value of `sd` from `ago` ticks back. */
  read(sd: AnySd, ago: number): string;
  /** Whether there is no such value. */
  lacks(sd: AnySd, ago: number): string;
  /** The statements that store this tick's value. */
  write(sd: AnySd, value: string): string;
  readonly afterStep: string;
  /** The body of a function that runs the code `steps`. It is asked for last. */
  around(steps: string): string;
}

/**
 * An engine's rings. `t` is the tick, and `N`, `S` and `A` are the store's numbers, stamps and arrays. `timed` ends
 * each step with a lap.
 */
export function ringLayout({ columns }: Plan, timed: boolean): Layout {
  const columnOf = (sd: AnySd): Column => columns.get(sd.name) as Column;
  const place = ({ mask }: Column, ago: number): string => `(t${ago ? `-${ago}` : ""}&${mask})`;
  const stamp = (column: Column, ago: number): string => `S[${column.stamps}+${place(column, ago)}]`;
  function read(sd: AnySd, ago: number): string {
    const column = columnOf(sd);
    const { numeric, offset, width } = column;
    return numeric ? `N[${offset}+${place(column, ago)}*${width}]` : `A[${offset}][${place(column, ago)}]`;
  }
  const isStamped = (sd: AnySd): boolean => columnOf(sd).stamps !== undefined;
  return {
    read,
    lacks: (sd, ago) => (isStamped(sd) ? `${stamp(columnOf(sd), ago)}!==t-${ago}` : `t<${ago}`),
    write: (sd, value) => `${read(sd, 0)}=${value};${isStamped(sd) ? `${stamp(columnOf(sd), 0)}=t;` : ""}`,
    afterStep: timed ? "e.lap();" : "",
    around: (steps) => `const t=e.tick,N=e.store.numbers,S=e.store.stamps,A=e.store.arrays;\n${steps}`,
  };
}
