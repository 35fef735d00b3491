// How a behaviour's conditions see a tick that has only just begun.
import type { AnySd } from "../dimension/sd.js";
import type { Frame } from "../lang/frame.js";
import { View } from "../lang/view.js";
import type { Scope } from "../node/step.js";
import type { StateTimeline } from "./state-timeline.js";

/**
 * A `forEach` tests the conditions within it before it estimates its item. The item stays the same throughout an
 * entry, so they are given that of the tick before.
 */
class ViewWithItems extends View {
  constructor(
    frame: Frame,
    name: string,
    private readonly scope: Scope,
    /** The timelines of the `forEach` nodes around the reader. */
    private readonly loops: readonly StateTimeline[],
  ) {
    super(frame, name, scope);
  }

  override find(own: AnySd, ago: number): unknown {
    const sd = this.scope.rename(own);
    if (ago === 0)
      for (const loop of this.loops)
        if (loop.item === sd.name && loop.age(this.frame) > 0) return loop.find(this.frame, sd, 1);
    return super.find(own, ago);
  }
}

export function conditionView(frame: Frame, name: string, scope: Scope): View {
  const loops: StateTimeline[] = [];
  for (let around = scope.timeline as StateTimeline | undefined; around; around = around.outer)
    if (around.item !== undefined) loops.push(around);
  return loops.length > 0 ? new ViewWithItems(frame, name, scope, loops) : new View(frame, name, scope);
}
