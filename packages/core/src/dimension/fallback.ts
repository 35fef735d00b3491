/** The names of the fallbacks that a past read may have. */
export type FallbackKind = "V" | "SafeLast" | "Last" | "Op" | "Unsafe";

/** What `past` gives when the history is too short. */
export interface Fallback<T, Kind extends FallbackKind = FallbackKind> {
  readonly fallback: Kind;
  readonly value: T;
}

const bare = <Kind extends FallbackKind>(fallback: Kind): Fallback<never, Kind> =>
  ({ fallback }) as Fallback<never, Kind>;

/** With too little history, use `value`. */
export const V = <T>(value: T): Fallback<T, "V"> => ({ fallback: "V", value });

/** With too little history, use the oldest value, and `value` on the first tick. */
export const SafeLast = <T>(value: T): Fallback<T, "SafeLast"> => ({ fallback: "SafeLast", value });

/** With too little history, use the oldest value. On the first tick that is this tick's, so its node must come earlier. */
export const Last: Fallback<never, "Last"> = /* @__PURE__ */ bare("Last");

/** With too little history, give `undefined`. */
export const Op: Fallback<never, "Op"> = /* @__PURE__ */ bare("Op");

/** With too little history, fail the tick with `Sd_not_found`. */
export const Unsafe: Fallback<never, "Unsafe"> = /* @__PURE__ */ bare("Unsafe");

export const isFallback = (value: unknown): value is Fallback<unknown> =>
  ["V", "SafeLast", "Last", "Op", "Unsafe"].includes((value as Fallback<unknown> | undefined)?.fallback as string);
