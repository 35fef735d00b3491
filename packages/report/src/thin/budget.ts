/** A record of a run that can give up detail for room. */
export interface Thinnable {
  /** The room that it takes, in its budget's unit. */
  readonly size: number;
  /** Doubles its stride, unless it is as thin as it can be. */
  thin(): void;
}

/** Shares room among records. The largest are thinned first, so a wide or noisy one costs the quiet ones nothing. */
export class Budget {
  readonly #members: Thinnable[] = [];

  constructor(
    private readonly total: number,
    private readonly each: number,
  ) {}

  join<T extends Thinnable>(member: T): T {
    this.#members.push(member);
    return member;
  }

  /** Thins what must be. It is called as the records grow. */
  enforce(): void {
    let sum = 0;
    let largest = 0;
    for (const { size } of this.#members) {
      sum += size;
      largest = Math.max(largest, size);
    }
    if (sum <= this.total && largest <= this.each) return;
    const limit = sum > this.total ? Math.min(this.each, 0.6 * largest) : this.each;
    for (const member of this.#members) if (member.size > limit) member.thin();
  }
}
