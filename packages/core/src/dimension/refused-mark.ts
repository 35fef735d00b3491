// A part whose call the compiler has refused is marked, so that its one mistake causes no further error.
import type { AnyRead } from "./requirement.js";
import type { Param } from "./sd.js";

/** The mark is a read of a parameter, since everything that holds a part passes such reads on as its own. */
export type RefusedMark = Param<"~refused", never>;

/** The mark if it is among the reads `Read`, else `never`. */
export type MarkIn<Read extends AnyRead> = 0 extends 1 & Read ? never : Extract<Read, RefusedMark>;

/** The fault `Why`, or `never` if a part that has been refused makes one of the reads `Read`. */
export type UnlessRefused<Read extends AnyRead, Why> = [Why] extends [never]
  ? never
  : [MarkIn<Read>] extends [never]
    ? Why
    : never;
