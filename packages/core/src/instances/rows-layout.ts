// How the generated code of a body gets at its members' values. In it, `i` is the row, and `s0`… are the frame's slots.
import type { AnySd } from "../dimension/sd.js";
import type { Layout } from "../machine/layout.js";
import type { Plan } from "../machine/plan.js";

/** What a slot of the frame holds on each tick: the values of `sd` from `ago` back, or with no `sd`, each member's row then. */
export interface Slot {
  readonly sd: AnySd | undefined;
  readonly ago: number;
  readonly index: number;
}

/**
 * The layout for one function, which adds what it needs to `slots`. One that `loops` runs the frame's rows `from` up
 * to `to`, and any other runs the row whose turn it is.
 */
export function rowsLayout({ columns }: Plan, slots: Map<string, Slot>, loops: boolean): Layout {
  const used = new Set<number>();
  function slotOf(sd: AnySd | undefined, ago: number): string {
    const id = `${ago} ${sd?.name ?? ""}`;
    const slot = slots.get(id) ?? { sd, ago, index: slots.size };
    slots.set(id, slot);
    used.add(slot.index);
    return `s${slot.index}`;
  }
  const rowAt = (ago: number): string => (ago === 0 ? "i" : `${slotOf(undefined, ago)}[i]`);
  return {
    read: (sd, ago) => slotOf(sd, ago) + (columns.has(sd.name) ? `[${rowAt(ago)}]` : ""),
    lacks(sd, ago) {
      const column = columns.get(sd.name);
      if (!column) return `${slotOf(sd, ago)}===e.absent`;
      return `${rowAt(ago)}<0${column.stamps === undefined ? "" : `||!(${rowAt(ago)} in ${slotOf(sd, ago)})`}`;
    },
    write: (sd, value) => `${slotOf(sd, 0)}[i]=${value};`,
    afterStep: "",
    around(steps) {
      const start = `const ${["s=e.slots", ...Array.from(used, (index) => `s${index}=s[${index}]`)]};`;
      return loops
        ? `${start}for(let i=e.from,to=e.to,a=e.firstAttempt;i<to;i++){e.row=i;e.attempt=a+i;\n${steps}}`
        : `${start}const i=e.row;\n${steps}`;
    },
  };
}
