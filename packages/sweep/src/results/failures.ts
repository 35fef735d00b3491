import { count } from "@sd-logic/show/text";
import type { Fault, Outcome } from "../case.js";
import type { SweepFailure, SweepResult } from "../options.js";

/** A failed case. */
export interface Example {
  readonly index: number;
  readonly ticks: number | null;
  readonly fault: Fault;
}

/** Counts failures by code and node, and keeps the shortest of each kind. */
export class Failures {
  private readonly groups = new Map<string, { count: number; example: Example }>();

  add(index: number, [ticks, , fault]: Outcome): void {
    if (!fault) return;
    const key = `${fault.code} ${fault.node ?? ""}`;
    const example = { index, ticks, fault };
    const group = this.groups.get(key) ?? { count: 0, example };
    this.groups.set(key, group);
    group.count++;
    if ((ticks ?? Infinity) < (group.example.ticks ?? Infinity)) group.example = example;
  }

  list(commandOf: (example: Example) => string): SweepFailure[] {
    return [...this.groups.values()]
      .sort((a, b) => b.count - a.count)
      .map(({ count, example }) => {
        const { code, node, message } = example.fault;
        return { code, node, count, message, command: commandOf(example) };
      });
  }
}

/** How many cases failed, and how many others gave nothing to rank by. */
export function failedText({ failed, unscored }: SweepResult, column: string | undefined): string {
  const lacking =
    unscored > 0 ? `, ${failed > 0 ? "and" : "but"} ${count(unscored)} gave NaN or no number for ${column}` : "";
  return `${failed > 0 ? count(failed) : "none"} failed${lacking}`;
}
