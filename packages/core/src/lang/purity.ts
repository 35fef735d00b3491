// How "strict" finds logic that depends on more than its requirements.

import { fingerprintOf, sameFingerprint } from "./fingerprint.js";
import type { Frame } from "./frame.js";

type Holder = Record<string, object | undefined>;

const CLOCKS_AND_DICE = ["Math.random", "Date.now", "performance.now", "Date"];

/** Runs `work`, and calls `heard` if it reads the wall clock or unseeded randomness. Those still answer as usual. */
function listen<T>(work: () => T, heard: (what: string) => void): T {
  const undo = CLOCKS_AND_DICE.map((what) => {
    const [first, key = first] = what.split(".") as [string, string?];
    const holder = (key === first ? globalThis : ((globalThis as unknown as Holder)[first] ?? {})) as Holder;
    const real = holder[key];
    // `new Date(0)` reads no clock.
    const spy =
      (act: (...all: never[]) => object) =>
      (...all: unknown[]): object => {
        if (act === Reflect.apply || (all[1] as unknown[]).length === 0) heard(what);
        return act(...(all as never[]));
      };
    if (real)
      Reflect.set(holder, key, new Proxy(real, { apply: spy(Reflect.apply), construct: spy(Reflect.construct) }));
    return () => Reflect.set(holder, key, real);
  });
  try {
    return work();
  } finally {
    for (const restore of undo) restore();
  }
}

/**
 * The result of `work`, unless it is `Impure_logic`. `between` is called after its first run, and says whether
 * to run it a second time, with the same random numbers, and compare.
 */
export function purely<T>(frame: Frame, node: string, work: () => T, between = (): boolean => true): T {
  const refuse = (deed: string): never =>
    frame.raise(
      `Impure_logic: ${node} ${deed}, so no fork or replay could repeat it. Require clock, random or a past value, or use an input.`,
      { node },
    );
  const stream = frame.random(node);
  const rewind = stream["~mark"]();
  let called: string | undefined;
  const result = listen(work, (what) => {
    called ??= what;
  });
  if (called) refuse(`calls ${called}()`);
  if (!between()) return result;
  const print = fingerprintOf(result);
  const goOn = stream["~mark"]();
  rewind();
  if (!sameFingerprint(print, fingerprintOf(work()))) refuse("gives two results for the same requirements");
  goOn();
  return result;
}
