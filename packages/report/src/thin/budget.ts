/** A record of a run that can give up detail for room. */
export interface Thinnable {
  /** The room that it takes, in its budget's unit. */
  readonly size: number;
  /** Doubles its stride, unless it is as thin as it can be. */
  thin(): void;
}

/**
 * Shares room among records, or among budgets of their own. The largest are thinned first, so a wide or
 * noisy one costs the quiet ones nothing.
 */
export class Budget implements Thinnable {
  readonly #members: Thinnable[] = [];

  constructor(
    private readonly total: number,
    private readonly each = total,
  ) {}

  join<T extends Thinnable>(member: T): T {
    this.#members.push(member);
    return member;
  }

  get size(): number {
    return this.#members.reduce((sum, { size }) => sum + size, 0);
  }

  thin(): void {
    this.#thinAbove(0.6 * this.#members.reduce((largest, { size }) => Math.max(largest, size), 0));
  }

  /** Thins what must be. It is called as the records grow. */
  enforce(): void {
    this.#thinAbove(this.each);
    if (this.size > this.total) this.thin();
  }

  #thinAbove(limit: number): void {
    for (const member of this.#members) if (member.size > limit) member.thin();
  }
}
