// Takes out crossings that dagre leaves, by swapping neighbours within a rank, as Graphviz's `transpose` does.
import type { Graph } from "@dagrejs/dagre";

/** A box, a label or a bend of dagre's inner graph. A frame has no rank, and its sides have a `borderType`. */
interface Ranked {
  readonly rank?: number;
  readonly borderType?: string;
  order: number;
}

export function uncross(graph: Graph): void {
  const ranked = (id: string): Ranked => graph.node(id) as Ranked;
  const ranks: string[][] = [];
  for (const id of graph.nodes()) {
    const { rank, order } = ranked(id);
    if (rank === undefined) continue;
    ranks[rank] ??= [];
    ranks[rank][order] = id;
  }

  /** How many lines of the two cross, if they stand in this order. */
  function crossings(left: string, right: string): number {
    let count = 0;
    for (const side of ["predecessors", "successors"] as const) {
      for (const a of graph[side](left) ?? []) {
        for (const b of graph[side](right) ?? []) if (ranked(a).order > ranked(b).order) count++;
      }
    }
    return count;
  }

  const maySwap = (a: string, b: string): boolean =>
    graph.parent(a) === graph.parent(b) && !ranked(a).borderType && !ranked(b).borderType;

  // Each swap leaves fewer crossings, so this ends.
  for (let swapped = true; swapped; ) {
    swapped = false;
    for (const rank of Object.values(ranks)) {
      for (let at = 1; at < rank.length; at++) {
        const [left, right] = [rank[at - 1], rank[at]] as [string, string];
        if (!maySwap(left, right) || crossings(right, left) >= crossings(left, right)) continue;
        [rank[at - 1], rank[at], ranked(right).order, ranked(left).order] = [right, left, at - 1, at];
        swapped = true;
      }
    }
  }
}
