// The search for a smaller story: delta debugging over ticks, and then over values.
import { isDeepStrictEqual } from "node:util";
import { ABSENT } from "@sd-logic/core/internal";
import { plainest, Seen, simpler } from "./simpler.js";
import type { Cell, Moment, Story } from "./story.js";

/** An input whose values may be changed. */
export interface Editable {
  /** Its place among a moment's cells. */
  readonly cell: number;
  /** Whether the world could give `value`. */
  admits(value: unknown): boolean;
}

/** Counters keep step with the ticks, so a short run may go only as a whole. */
const SHORT_RUN = 12;

/** The sizes of the stretches to try, largest first. */
function sizesFor(length: number): number[] {
  const sizes = [];
  for (let size = 2 ** Math.floor(Math.log2(length)); size >= 1; size /= 2) sizes.push(size);
  return sizes;
}

/**
 * Each of its generators yields a story to try, and is told how many of that story's ticks it takes to fail, or
 * `undefined`. So whoever drives it may stop at any point, and `story` is the best so far.
 */
export class Search {
  private edits = 0;
  private readonly seen = new Map<number, Seen>();

  constructor(
    public story: Story,
    private readonly editable: readonly Editable[],
    /** How many ticks bring all the model's rates back into step. */
    private readonly beat: number,
  ) {
    for (const { cell } of editable) {
      const seen = new Seen();
      for (const moment of story) seen.add(moment[cell]?.value);
      this.seen.set(cell, seen);
    }
  }

  private *keeps(story: Story): Generator<Story, boolean, number | undefined> {
    const ticks = story.length > 0 ? yield story : undefined;
    if (ticks === undefined) return false;
    this.story = story.slice(0, ticks);
    this.edits++;
    return true;
  }

  /** Drops stretches of `size` ticks, trying one at every `step`. */
  private *drop(size: number, step: number): Tries {
    for (let from = 0; from < this.story.length; )
      if (!(yield* this.keeps(this.story.toSpliced(from, size)))) from += step;
  }

  /** Changes an input over the `size` ticks from `from`, if that changes anything and the world could give it. */
  private *edit(input: Editable, from: number, size: number, change: (value: unknown) => unknown) {
    const { cell, admits } = input;
    let changed = false;
    const edited = this.story.slice(from, from + size).map((moment): Moment => {
      const before = (moment[cell] as Cell).value;
      const value = before === ABSENT ? before : change(before);
      if (isDeepStrictEqual(value, before) || !admits(value)) return moment;
      changed = true;
      return moment.with(cell, { value });
    });
    return changed && (yield* this.keeps([...this.story.slice(0, from), ...edited, ...this.story.slice(from + size)]));
  }

  /** Makes each input as plain as can be over stretches of `size` ticks. */
  private *blank(size: number): Tries {
    for (const input of this.editable) {
      const seen = this.seen.get(input.cell) as Seen;
      for (let from = 0; from < this.story.length; from += size)
        yield* this.edit(input, from, size, (value) => plainest(value, seen));
    }
  }

  /** Simplifies one value for as long as that works. */
  private *refine(input: Editable, at: number): Tries {
    const seen = this.seen.get(input.cell) as Seen;
    for (let again = true; again && at < this.story.length; ) {
      again = false;
      for (const value of simpler(this.story[at]?.[input.cell]?.value, seen)) {
        again = yield* this.edit(input, at, 1, () => value);
        if (again) break;
      }
    }
  }

  /** Goes on until nothing more can be dropped or simplified. */
  *tries(): Tries {
    for (let before = -1; before < this.edits; ) {
      before = this.edits;
      if (this.beat > 1)
        for (const size of sizesFor(this.story.length / this.beat))
          yield* this.drop(size * this.beat, size * this.beat);
      for (const size of sizesFor(this.story.length)) {
        yield* this.drop(size, size);
        // A story that will not get shorter should still get plainer, if time runs out.
        if (this.story.length <= SHORT_RUN * size) yield* this.blank(size);
      }
      for (let size = 2; size <= SHORT_RUN; size++) yield* this.drop(size, 1);
      for (const size of sizesFor(this.story.length)) yield* this.blank(size);
      for (const input of this.editable) for (let at = 0; at < this.story.length; at++) yield* this.refine(input, at);
    }
  }
}

type Tries = Generator<Story, void, number | undefined>;
