const MAX_FRAMES = 10_000;
const MAX_CHARACTERS = 24_000_000;

/** The newest frames, within a bounded number and a bounded size. */
export class Recent<T> {
  readonly frames: T[] = [];
  readonly #sizes: number[] = [];
  #size = 0;

  /** `size` is the length of its JSON. */
  add(frame: T, size: number): void {
    this.frames.push(frame);
    this.#sizes.push(size);
    this.#size += size;
    while (this.frames.length > MAX_FRAMES || (this.#size > MAX_CHARACTERS && this.frames.length > 1)) {
      this.frames.shift();
      this.#size -= this.#sizes.shift() as number;
    }
  }

  /** Moves all its frames to the end of `other`, and returns them. */
  moveTo(other: Recent<T>): T[] {
    const frames = this.frames.splice(0);
    for (const [index, size] of this.#sizes.splice(0).entries()) other.add(frames[index] as T, size);
    this.#size = 0;
    return frames;
  }
}
