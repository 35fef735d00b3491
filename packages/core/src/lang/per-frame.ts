import type { Frame } from "./frame.js";

/**
 * A scratch object for each frame, in which steps tell each other things within a tick. Nothing in it may matter to
 * the next tick. One machine mostly ticks many times in a row, so the last answer is kept at hand.
 */
export function perFrame<T extends object>(make: (frame: Frame) => T): (frame: Frame) => T {
  const all = new WeakMap<Frame, T>();
  let lastFrame: Frame | undefined;
  let last: T | undefined;
  function find(frame: Frame): T {
    last = all.get(frame) ?? make(frame);
    all.set(frame, last);
    lastFrame = frame;
    return last;
  }
  return (frame) => (frame === lastFrame ? (last as T) : find(frame));
}
