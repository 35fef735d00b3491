import { type Requirement, requirement } from "../dimension/requirement.js";
import type { View } from "../lang/view.js";

/** The time since the innermost state or step was last entered: 0 on that tick. Outside any, it counts from tick 0. */
export const elapsed: Requirement<"elapsed", { readonly ticks: number; readonly ms: number }> =
  /* @__PURE__ */ requirement("elapsed", {
    reads: [],
    get({ frame, stride, timeline }: View) {
      const ticks = timeline?.elapsed(frame) ?? frame.tick;
      return { ticks: Math.floor(ticks / stride), ms: ticks * frame.settings.periodMs };
    },
  });
