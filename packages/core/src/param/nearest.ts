/** The fewest letters to add, drop or change to make one text the other. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const [left, above, corner] = [next[j], row[j + 1], row[j]] as [number, number, number];
      next.push(Math.min(left + 1, above + 1, corner + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length] as number;
}

/** The longest text that is compared, since a name may come from a network. */
const LONGEST = 100;

/** The one of `known` that `name` is most like. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const far = (other: string): number => distance(name.slice(0, LONGEST).toLowerCase(), other.toLowerCase());
  return Array.from(known, (other) => ({ other, far: far(other) })).sort((a, b) => a.far - b.far)[0]?.other;
}
