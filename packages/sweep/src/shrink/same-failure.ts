// Whether two failures are one bug. The code and the node are not enough: zeroed inputs soon lead a node to 0 / 0.
import type { Failure } from "@sd-logic/log/internal";

/** An `SdError`, or what a log keeps of one. */
type Seen = Failure & { readonly cause?: unknown };

const DIGITS = String.raw`\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
/** Numbers that stand alone, and not within a name such as `gap2`. A list of them counts as one. */
const NUMBERS = new RegExp(String.raw`(?<![\w.])-?${DIGITS}(?:,\s*-?${DIGITS})*`, "g");
const UNSIGNED = new RegExp(String.raw`(?<!\w)${DIGITS}`, "g");
const NO_NUMBER = /\b(?:NaN|Infinity|undefined|null)\b/g;

/** What stays of a message while its inputs get simpler. */
function gistOf(message: string): string {
  const [code] = message.split(":", 1);
  switch (code) {
    // It shows all that the invariant read, whether that mattered or not.
    case "Invariant_broken":
      return `${code} ${[...new Set(message.match(NO_NUMBER))].sort()}`;
    case "Goal_missed":
      return code;
    // A value that is too low is another fault than one that is too high.
    case "Invalid_value":
      return message.replace(UNSIGNED, "#");
    default:
      return message.replace(NUMBERS, "#");
  }
}

/** Where the user's code threw. A log does not say. */
const siteOf = ({ cause }: Seen): string | undefined =>
  cause instanceof Error ? /^\s+at .*/m.exec(cause.stack ?? "")?.[0] : undefined;

export function isSameFailure(a: Seen, b: Seen): boolean {
  const sites = [siteOf(a), siteOf(b)];
  const isSameSite = sites.includes(undefined) || sites[0] === sites[1];
  return a.node === b.node && a.sd === b.sd && isSameSite && gistOf(a.message) === gistOf(b.message);
}
