// The seeded random choices that a search makes.
import { randomOf } from "@sd-logic/core/internal";

export const clamp = (value: number, min = 0, max = 1): number => Math.min(max, Math.max(min, value));

export class Draws {
  private readonly random: ReturnType<typeof randomOf>;

  constructor(seed: number, name: string) {
    this.random = randomOf(seed, name, { tick: 0, attempt: 0 });
  }

  uniform(): number {
    return this.random.next();
  }

  normal(): number {
    return this.random.normal();
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** A whole number from 0 up to, but not including, `count`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** A number whose order of magnitude is uniform. */
  scale(min: number, max: number): number {
    return min * (Math.max(min, max) / min) ** this.uniform();
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  weighted<T>(items: readonly T[], weightOf: (item: T, index: number, all: readonly T[]) => number): T | undefined {
    const weights = items.map(weightOf);
    let left = this.uniform() * weights.reduce((sum, weight) => sum + weight, 0);
    for (const [i, weight] of weights.entries()) {
      left -= weight;
      if (left < 0) return items[i];
    }
    return items.at(-1);
  }
}
