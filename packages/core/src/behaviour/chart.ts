// Describes a behaviour as plain data.
import type { Read } from "../dimension/requirement.js";
import type { Chart, ChartExit, ChartRead } from "../node/chart.js";
import type { Scope } from "../node/step.js";
import type { Definition, Exit } from "./definition.js";

export function chartOf({ kind, initial, states, exits = [], list }: Definition, cursor: string, scope: Scope): Chart {
  const inModel = (reads: readonly Read[]): ChartRead[] =>
    reads.map(({ sd, ago }) => ({ sd: scope.rename(sd).name, ago: ago * scope.stride }));
  const arrows = (from: string | undefined, { to, label, reads, fails, pause }: Exit): ChartExit[] =>
    (typeof to === "function" ? states.map(({ name }) => name) : [to]).map((to) => ({
      from,
      to,
      label,
      reads: inModel(reads),
      ...(fails && { fails }),
      ...(pause && { pause }),
    }));
  return {
    kind,
    cursor,
    initial,
    states: states.map(({ name, final, resume }) => ({ name, ...(final && { final }), ...(resume && { resume }) })),
    exits: [
      ...exits.flatMap((exit) => arrows(undefined, exit)),
      ...states.flatMap((state) => state.exits.flatMap((exit) => arrows(state.name, exit))),
    ],
    ...(list && { list: { label: list.label, reads: inModel(list.reads), item: scope.rename(list.item).name } }),
  };
}
