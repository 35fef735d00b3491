// Puts a list into a valid order by moving the fewest entries.
//
// Two entries clash if the earlier one needs the later, however indirectly: one of them must move. Any
// set without a clash can stay as it is. Clashing is transitive, so the largest such set is a maximum
// antichain, which a bipartite matching gives (the theorems of Dilworth and König).

/** For each entry of a list, the positions of the entries that must come before it. */
export type Needs = readonly (readonly number[])[];

export interface Order {
  /** The old positions, in their new order. */
  readonly positions: readonly number[];
  /** The old positions of the entries that move. The others keep their order. */
  readonly moved: ReadonlySet<number>;
}

/** All that `from` needs, however indirectly. */
function upstream(needs: Needs, from: number): Set<number> {
  const found = new Set(needs[from]);
  for (const entry of found) for (const needed of needs[entry] ?? []) found.add(needed);
  return found;
}

/** For each entry, the earlier entries that need it; or `undefined` if there is a cycle. */
function clashesOf(needs: Needs): number[][] | undefined {
  const clashes = needs.map((): number[] => []);
  for (const entry of needs.keys()) {
    const needed = upstream(needs, entry);
    if (needed.has(entry)) return undefined;
    for (const other of needed) if (other > entry) clashes[other]?.push(entry);
  }
  return clashes;
}

/** A largest set without a clash. Of equals, it is the one that moves writers up, as the error message advises. */
function largestCalmSet(clashes: Needs): Set<number> {
  const lateOf = new Map<number, number>();
  const earlyOf = new Map<number, number>();
  // What a failed search has seen can never be rematched, and is just what König's construction needs.
  const stuckLate = new Set<number>();
  const stuckEarly = new Set<number>();

  function match(start: number): void {
    const cameFrom = new Map<number, number>();
    const queue = [start];
    for (const late of queue) {
      for (const early of clashes[late] ?? []) {
        if (cameFrom.has(early) || stuckEarly.has(early)) continue;
        cameFrom.set(early, late);
        const rival = lateOf.get(early);
        if (rival !== undefined) {
          queue.push(rival);
          continue;
        }
        for (let free: number | undefined = early; free !== undefined; ) {
          const taker = cameFrom.get(free) as number;
          const released = earlyOf.get(taker);
          lateOf.set(free, taker);
          earlyOf.set(taker, free);
          free = released;
        }
        return;
      }
    }
    for (const late of queue) stuckLate.add(late);
    for (const early of cameFrom.keys()) stuckEarly.add(early);
  }

  for (const entry of clashes.keys()) match(entry);
  return new Set([...clashes.keys()].filter((entry) => stuckLate.has(entry) && !stuckEarly.has(entry)));
}

/** Places each moved entry just before the first entry that needs it, or just after the last that it needs. */
function place(needs: Needs, moved: ReadonlySet<number>): number[] {
  const placed = new Set<number>();
  const isReady = (entry: number): boolean => (needs[entry] ?? []).every((needed) => placed.has(needed));
  const waiting = new Set<number>();

  function placeReady(entries: Set<number>): void {
    const next = (): number | undefined => {
      for (const entry of entries) if (placed.has(entry) || isReady(entry)) return entry;
      return undefined;
    };
    for (let entry = next(); entry !== undefined; entry = next()) {
      entries.delete(entry);
      placed.add(entry);
    }
  }

  for (const entry of needs.keys()) {
    if (moved.has(entry)) waiting.add(entry);
    else if (isReady(entry)) placed.add(entry);
    else placeReady(new Set([...upstream(needs, entry), entry].filter((at) => !placed.has(at)).sort((a, b) => a - b)));
    placeReady(waiting);
  }
  return [...placed];
}

/** A valid order that moves as few entries as possible, or `undefined` if there is a cycle. */
export function fewestMoves(needs: Needs): Order | undefined {
  const clashes = clashesOf(needs);
  if (!clashes) return undefined;
  const kept = largestCalmSet(clashes);
  const moved = new Set([...needs.keys()].filter((entry) => !kept.has(entry)));
  return { positions: place(needs, moved), moved };
}
