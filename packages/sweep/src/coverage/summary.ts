// Tells what no run reached.
import { count } from "@sd-logic/show/text";
import type { ModelPart, SweepResult } from "../options.js";

export type Parts = Pick<SweepResult, "reached" | "unreached">;

export const splitParts = (parts: readonly ModelPart[], reached: ReadonlySet<number>): Parts => ({
  reached: parts.filter((_, i) => reached.has(i)),
  unreached: parts.filter((_, i) => !reached.has(i)),
});

const WORDS: Readonly<Record<ModelPart["kind"], { readonly never: string; readonly every: string }>> = {
  state: { never: "States never entered", every: "state was entered" },
  step: { never: "Steps never entered", every: "step was entered" },
  case: { never: "Cases never chosen", every: "case was chosen" },
  exit: { never: "Exits never taken", every: "exit was taken" },
  rule: { never: "Rules never judged", every: "rule was judged" },
  implies: { never: "Implies that never applied", every: "implies applied" },
};

const KINDS = Object.keys(WORDS) as ModelPart["kind"][];

/** For each kind of part that has any unreached, a heading and a line for each of those. */
export function unreachedLists({ reached, unreached }: Parts): { heading: string; lines: string[] }[] {
  return KINDS.flatMap((kind) => {
    const lines = unreached.filter((part) => part.kind === kind).map(({ node, name }) => `${node}: ${name}`);
    const total = lines.length + reached.filter((part) => part.kind === kind).length;
    return lines.length > 0
      ? { heading: `${WORDS[kind].never} (${count(lines.length)} of ${count(total)})`, lines }
      : [];
  });
}

/** What to say of a model that has parts, if none was missed. */
export function allReachedText({ reached, unreached }: Parts): string | undefined {
  const kinds = KINDS.filter((kind) => reached.some((part) => part.kind === kind)).map(
    (kind) => `every ${WORDS[kind].every}`,
  );
  if (unreached.length > 0 || kinds.length === 0) return undefined;
  return `${new Intl.ListFormat("en-GB").format(kinds).replace("every", "Every")}.`;
}
