// Tells what no run reached.
import { count } from "@sd-logic/show/text";
import type { ModelPart, SweepResult } from "../options.js";

export type Parts = Pick<SweepResult, "reached" | "unreached">;

export const splitParts = (parts: readonly ModelPart[], reached: ReadonlySet<number>): Parts => ({
  reached: parts.filter((_, i) => reached.has(i)),
  unreached: parts.filter((_, i) => !reached.has(i)),
});

const HEADINGS: Readonly<Record<ModelPart["kind"], readonly [plural: string, heading: string]>> = {
  state: ["states", "States never entered"],
  step: ["steps", "Steps never entered"],
  case: ["cases of choose", "Cases never chosen"],
  exit: ["exits", "Exits never taken"],
  rule: ["rules", "Rules never judged"],
  implies: ["implies", "Implies that never applied"],
};

const KINDS = Object.keys(HEADINGS) as ModelPart["kind"][];

/** For each kind of part that has any unreached, a heading and a line for each of those. */
export function unreachedLists({ reached, unreached }: Parts): { heading: string; lines: string[] }[] {
  return KINDS.flatMap((kind) => {
    const lines = unreached.filter((part) => part.kind === kind).map(({ node, name }) => `${node}: ${name}`);
    const total = lines.length + reached.filter((part) => part.kind === kind).length;
    return lines.length > 0
      ? { heading: `${HEADINGS[kind][1]} (${count(lines.length)} of ${count(total)})`, lines }
      : [];
  });
}

/** What to say of a model that has parts, if none was missed. */
export function allReachedText({ reached, unreached }: Parts): string | undefined {
  const kinds = KINDS.filter((kind) => reached.some((part) => part.kind === kind)).map((kind) => HEADINGS[kind][0]);
  if (unreached.length > 0 || kinds.length === 0) return undefined;
  return `All ${new Intl.ListFormat("en-GB").format(kinds)} were reached.`;
}
