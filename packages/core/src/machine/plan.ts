// A model's steps, and the layout of the ring buffer of each of its dimensions.
import { type Checks, checksOf } from "../dimension/checks.js";
import { readsOf } from "../dimension/requirement.js";
import { type AnySd, type Declaration, declarationOf } from "../dimension/sd.js";
import { demand, demandDepth, demandWhole } from "../errors/arguments.js";
import type { Step } from "../node/step.js";
import type { ModelSettings } from "./options.js";

/** Where one dimension's values live: a ring, with the value of tick `t` at `t & mask`. */
export interface Column {
  /** The dimension as its writer declares it. */
  readonly sd: AnySd;
  /** How many ticks back it can be read. */
  readonly depth: number;
  readonly mask: number;
  /** Whether the ring is in the store's numbers, rather than an array of its own. */
  readonly numeric: boolean;
  /** The index of its first number, or of that array. */
  readonly offset: number;
  /** How far apart its numbers are. Rings of one size are interleaved, so that a tick touches one stretch of memory. */
  readonly width: number;
  /** The indexes of the steps that write it: one, except within rates, modes and behaviours. */
  readonly writers: readonly number[];
  /** The index of its first stamp, if it may go without a value on some ticks. Each slot's stamp is the tick that wrote it. */
  readonly stamps: number | undefined;
  /** The checks of all that its writers and readers declare, and of the model's `guards` option. */
  readonly checks: Checks;
}

/** All that is fixed about a model's machines. */
export interface Plan {
  readonly steps: readonly Step[];
  readonly settings: ModelSettings;
  readonly columns: ReadonlyMap<string, Column>;
  /** The length of the store's numbers. */
  readonly numbers: number;
  /** The length of its stamps. */
  readonly stamps: number;
  /** Whether any value may be absent, as in a model that only warns. Such a plan is interpreted. */
  readonly sparse: boolean;
}

/** The most history in all, which keeps a machine within what a process can allocate. */
const MAX_TOTAL_DEPTH = 100_000_000;

export function planOf(steps: readonly Step[], settings: ModelSettings, sparse: boolean): Plan {
  const drafts = new Map<string, { sd: AnySd; depth: number; writers: number[]; declared: Set<Declaration> }>();
  for (const [index, { results }] of steps.entries()) {
    for (const { sd } of results) {
      const depth = declarationOf(sd).internal ? 0 : Math.max(settings.keepAll, settings.keep.get(sd.name) ?? 0);
      const draft = drafts.get(sd.name) ?? { sd, depth, writers: [], declared: new Set() };
      draft.writers.push(index);
      draft.declared.add(declarationOf(sd));
      drafts.set(sd.name, draft);
    }
  }
  for (const name of settings.keep.keys())
    demand(drafts.has(name), "each dimension in keep", "estimated by a node", name);
  for (const { name, requires, scope } of steps) {
    for (const { sd, ago } of readsOf(requires)) {
      const draft = drafts.get(scope.rename(sd).name);
      if (!draft) continue;
      const depth = demandDepth(
        ago * scope.stride,
        `the depth of ${name}'s read of "${sd.name}", in the model's ticks,`,
      );
      draft.depth = Math.max(draft.depth, depth);
      draft.declared.add(declarationOf(sd));
    }
  }

  const columns = new Map<string, Column>();
  /** The numeric columns, by the size of their rings. */
  const rows = new Map<number, { offset: number; width: number }[]>();
  let arrays = 0;
  let stamps = 0;
  let totalDepth = 0;
  for (const [name, { sd, depth, writers, declared }] of drafts) {
    // Room for `depth + 1` finished ticks and the one in progress, so that a failed tick spoils nothing.
    const size = 2 ** (32 - Math.clz32(depth + 1));
    const stamped = sparse || steps[writers[0] as number]?.scope.branch;
    const numeric = !sparse && declarationOf(sd).kind === Number;
    const column = {
      sd,
      depth,
      mask: size - 1,
      numeric,
      offset: numeric ? 0 : arrays++,
      width: 1,
      writers,
      stamps: stamped ? stamps : undefined,
      checks: checksOf([...declared], settings.guards.get(name)),
    };
    if (stamped) stamps += size;
    columns.set(name, column);
    const row = rows.get(size) ?? [];
    rows.set(size, row);
    if (numeric) row.push(column);
    totalDepth += depth;
  }
  demandWhole(totalDepth, "the sum of a model's depths", 0, MAX_TOTAL_DEPTH);
  let numbers = 0;
  for (const [size, row] of rows) {
    for (const [i, column] of row.entries()) {
      column.offset = numbers + i;
      column.width = row.length;
    }
    numbers += size * row.length;
  }
  return { steps, settings, columns, numbers, stamps, sparse };
}
