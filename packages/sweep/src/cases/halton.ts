// The Halton sequence with its digits permuted at random (Owen, "A randomized Halton algorithm in R", 2017).
// Any point is found from its index alone, and more samples keep the earlier ones.
import { createHash } from "node:crypto";

/** How finely the digits divide an axis. */
const RESOLUTION = 2 ** 44;

function primeAt(index: number): number {
  const primes: number[] = [];
  for (let n = 2; primes.length <= index; n++) if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  return primes[index] as number;
}

/** The digits of `base`, in an order that `key` decides. */
function shuffled(base: number, key: string): number[] {
  const rank = (digit: number): number => createHash("sha256").update(`${key}/${digit}`).digest().readUIntBE(0, 6);
  return Array.from({ length: base }, (_, digit) => ({ digit, rank: rank(digit) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ digit }) => digit);
}

/** From a point's index to its place on one axis, from 0 up to 1. */
export function haltonAxis(axis: number, seed: number): (index: number) => number {
  const base = primeAt(axis);
  const length = Math.ceil(Math.log(RESOLUTION) / Math.log(base));
  const orders = Array.from({ length }, (_, place) => shuffled(base, `${seed}/${axis}/${place}`));
  return (index) => {
    let sum = 0;
    let weight = 1;
    let rest = index;
    for (const order of orders) {
      weight /= base;
      sum += (order[rest % base] as number) * weight;
      rest = Math.floor(rest / base);
    }
    return sum;
  };
}
