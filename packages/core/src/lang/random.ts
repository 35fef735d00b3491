// The seeded generator behind `random`.
/** A seeded source of random numbers. */
export interface Random {
  /** Uniform from 0 up to, but not including, 1. */
  next(): number;
  /** Uniform from `min` up to `max`. */
  range(min: number, max: number): number;
  /** Gaussian, with mean 0 and standard deviation 1 by default. */
  normal(mean?: number, deviation?: number): number;
}

export interface Rewindable extends Random {
  /** Gives the function that brings the stream back to where it is now. */
  "~mark"(): () => void;
  /** How many uniform numbers it has given in this try at a tick. */
  "~drawn"(): number;
}

/** Where a run has got to. A stream starts over with each attempt at a tick. */
interface Progress {
  readonly tick: number;
  readonly attempt: number;
  /** The key of the member of an `instances` whose turn it is. */
  readonly member?: string;
}

/** MurmurHash3's 32-bit finaliser. */
function mix(value: number): number {
  let h = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

function hash(text: string, salt: number): number {
  let h = mix(salt);
  for (let i = 0; i < text.length; i++) h = mix(h + text.charCodeAt(i));
  return h;
}

/** One step of SFC32. */
function word(state: Int32Array): number {
  const b = state[1] as number;
  const c = state[2] as number;
  const count = state[3] as number;
  const result = ((state[0] as number) + b + count) | 0;
  state[0] = b ^ (b >>> 9);
  state[1] = c + (c << 3);
  state[2] = ((c << 21) | (c >>> 11)) + result;
  state[3] = count + 1;
  return result;
}

// A fraction has to be allocated to be returned from a call that V8 does not inline. Left here, it does not.
const drawn = new Float64Array(1);

/** Holds the function that puts a stream's next number in `drawn`. */
type Stream = readonly [draw: () => void];

// Called from an array and through `call`, `draw` stays out of line, and leaves V8's inlining budget to the nodes.
function uniform(stream: Stream): number {
  stream[0].call(undefined);
  return drawn[0] as number;
}

/**
 * A node's numbers are a function of the seed, its name, the tick and how many it has drawn in that
 * tick. So a stream has no state between ticks for a fork, a failed tick or a snapshot to get wrong.
 * Logs depend on these exact numbers: never change them.
 */
export function randomOf(seed: number, name: string, progress: Progress): Rewindable {
  const key = [1, 2, 3].map((salt) => hash(`${seed}:${name}`, salt));
  const state = new Int32Array(4);
  let attempt = -1;

  function draw(): void {
    if (attempt !== progress.attempt) {
      attempt = progress.attempt;
      const salt = mix(progress.tick);
      const { member } = progress;
      for (let i = 0; i < 3; i++)
        state[i] = mix((member === undefined ? (key[i] as number) : hash(member, key[i] as number)) ^ salt);
      state[3] = progress.tick / 2 ** 32;
    }
    drawn[0] = ((word(state) >>> 5) * 2 ** 26 + (word(state) >>> 6)) / 2 ** 53;
  }

  const stream: Stream = [draw];
  return Object.freeze({
    next: () => uniform(stream),
    range: (min: number, max: number) => min + (max - min) * uniform(stream),
    normal: (mean = 0, deviation = 1) =>
      mean + deviation * Math.sqrt(-2 * Math.log(1 - uniform(stream))) * Math.cos(2 * Math.PI * uniform(stream)),
    "~drawn": () => (attempt === progress.attempt ? ((state[3] as number) - ((progress.tick / 2 ** 32) | 0)) / 2 : 0),
    "~mark"() {
      const [words, then] = [state.slice(), attempt];
      return () => {
        state.set(words);
        attempt = then;
      };
    },
  });
}
