// The type of a call that does not compile. tools/build/src/refused-overloads.ts gives it to each maker of parts.
import type { RefusedMark } from "../dimension/refused-mark.js";
import type { Lang } from "../lang/lang.js";
import type { AnyNode } from "./node.js";
import type { Behaviour, LocalsOf, TestsOf } from "./traits.js";

/** As much of the node or lang `Part` as the compiler could make out, with the mark that silences later checks. */
export type RefusedPart<Part> = Part extends AnyNode
  ? Behaviour<
      Part["name"],
      [...Part["requires"], RefusedMark],
      Part["estimates"],
      LocalsOf<Part>,
      boolean,
      TestsOf<Part>
    >
  : Part extends Lang<unknown, infer Read>
    ? // biome-ignore lint/suspicious/noExplicitAny: no use of a value that could not be typed should be an error.
      Lang<any, Read | RefusedMark>
    : Part;
