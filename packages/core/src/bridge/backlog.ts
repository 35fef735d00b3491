// The items that wait in a queue, up to its capacity.
/** What an input gets from a queue. */
export interface Batch<T> {
  readonly items: T[];
  readonly dropped: number;
}

/** The newest `capacity` items of those added, and a count of the rest. */
export class Backlog<T> {
  private readonly items: T[] = [];
  private dropped = 0;

  constructor(private readonly capacity: number) {}

  push(item: T): void {
    // Trimming in bulk keeps a push cheap however large the capacity.
    if (this.items.push(item) >= 2 * this.capacity) this.trim();
  }

  add(batch: Batch<T> | undefined): this {
    for (const item of batch?.items ?? []) this.push(item);
    this.dropped += batch?.dropped ?? 0;
    return this;
  }

  /** What it holds. The list is its own, not a copy. */
  batch(): Batch<T> {
    this.trim();
    return { items: this.items, dropped: this.dropped };
  }

  private trim(): void {
    this.dropped += this.items.splice(0, this.items.length - this.capacity).length;
  }
}
