// The little that the core asks of its host. Node.js and browsers have all of it but `process` and `setImmediate`.
interface Host {
  readonly performance: { now(): number };
  readonly process?: { readonly platform?: string };
  readonly setImmediate?: (callback: () => void) => unknown;
  setTimeout(callback: () => void, ms: number): unknown;
  clearTimeout(timer: unknown): void;
}

export const host = globalThis as unknown as Host;

/** Milliseconds on a monotonic clock. */
export const now = (): number => host.performance.now();
