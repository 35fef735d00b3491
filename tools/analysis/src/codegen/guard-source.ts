// The source of a guard, together with what it leaves unchecked.
import { call } from "./print-code.js";

/** A part of a type that its guard cannot check in full. */
export interface Gap {
  readonly path: string;
  readonly reason: string;
}

export interface GuardSource {
  readonly code: string;
  readonly gaps: readonly Gap[];
}

/** More gaps than this in one type would only bury the first. */
const MAX_GAPS = 3;

export const exact = (code: string): GuardSource => ({ code, gaps: [] });

export const partly = (code: string, reason: string): GuardSource => ({ code, gaps: [{ path: "", reason }] });

/** `code`, which is made of `parts`, with their gaps. */
export const madeOf = (code: string, parts: readonly GuardSource[]): GuardSource => ({
  code,
  gaps: parts.flatMap(({ gaps }) => gaps).slice(0, MAX_GAPS),
});

export const codesOf = (parts: readonly GuardSource[]): string[] => parts.map(({ code }) => code);

/** The call of `name` with `parts`. */
export const combine = (name: string, parts: readonly GuardSource[]): GuardSource =>
  madeOf(call(name, ...codesOf(parts)), parts);

/** As `combine`, but one part stands for itself. */
export const joined = (name: string, parts: readonly GuardSource[]): GuardSource =>
  parts.length === 1 ? (parts[0] as GuardSource) : combine(name, parts);

/** A guard as a part of another, which reaches it by `step`. */
export const at = (step: string, { code, gaps }: GuardSource): GuardSource => ({
  code,
  gaps: gaps.map(({ path, reason }) => ({ path: step + path, reason })),
});
