// The source of a guard, together with what it leaves unchecked.
import { call } from "./code.js";

/** A part of a type that its guard cannot check in full. */
export interface Gap {
  readonly path: string;
  readonly reason: string;
}

export interface Written {
  readonly code: string;
  readonly gaps: readonly Gap[];
}

/** More gaps than this in one type would only bury the first. */
const MAX_GAPS = 3;

export const exact = (code: string): Written => ({ code, gaps: [] });

export const partly = (code: string, reason: string): Written => ({ code, gaps: [{ path: "", reason }] });

/** `code`, which is made of `parts`, with their gaps. */
export const madeOf = (code: string, parts: readonly Written[]): Written => ({
  code,
  gaps: parts.flatMap(({ gaps }) => gaps).slice(0, MAX_GAPS),
});

export const codesOf = (parts: readonly Written[]): string[] => parts.map(({ code }) => code);

/** The call of `name` with `parts`. */
export const combine = (name: string, parts: readonly Written[]): Written =>
  madeOf(call(name, ...codesOf(parts)), parts);

/** As `combine`, but one part stands for itself. */
export const joined = (name: string, parts: readonly Written[]): Written =>
  parts.length === 1 ? (parts[0] as Written) : combine(name, parts);

/** A guard as a part of another, which reaches it by `step`. */
export const at = (step: string, { code, gaps }: Written): Written => ({
  code,
  gaps: gaps.map(({ path, reason }) => ({ path: step + path, reason })),
});
