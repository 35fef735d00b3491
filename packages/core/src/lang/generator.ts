/** A seeded source of random numbers. */
export interface Random {
  /** Uniform from 0 up to, but not including, 1. */
  next(): number;
  /** Uniform from `min` up to `max`. */
  range(min: number, max: number): number;
  /** Gaussian, with mean 0 and standard deviation 1 by default. */
  normal(mean?: number, deviation?: number): number;
}

export interface Stream {
  readonly random: Random;
  /** Moves to the first number of `tick`, once for each attempt at it. */
  seek(tick: number, attempt: number): void;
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

/**
 * A node's numbers are a function of the seed, its name, the tick and how many it has drawn in that
 * tick. So a stream has no state between ticks for a fork, a failed tick or a snapshot to get wrong.
 * The generator is SFC32. Logs depend on these exact numbers: never change them.
 */
export function stream(seed: number, name: string): Stream {
  const key = Int32Array.from([1, 2, 3], (salt) => hash(`${seed}:${name}`, salt));
  const state = new Int32Array(4);
  let current = -1;

  function word(): number {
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

  const next = (): number => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;

  return {
    random: Object.freeze({
      next,
      range: (min: number, max: number) => min + (max - min) * next(),
      normal: (mean = 0, deviation = 1) =>
        mean + deviation * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
    }),
    seek(tick, attempt) {
      if (attempt === current) return;
      current = attempt;
      const salt = mix(tick | 0);
      for (let i = 0; i < 3; i++) state[i] = mix((key[i] as number) ^ salt);
      state[3] = tick / 2 ** 32;
    },
  };
}
