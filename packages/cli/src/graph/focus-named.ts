// Finds what `--focus` names.
import { nearest } from "@sd-logic/core/internal";
import { type Focus, focusesOf } from "@sd-logic/graph/focus";
import type { Graph } from "@sd-logic/graph/graph";
import { printable } from "@sd-logic/show/text";
import { BadCall } from "../output/exit.js";

const lastPart = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

/** What has that full name, a dimension before a node. Else the one node or group whose full name ends with it. */
export function focusNamed(graph: Graph, wanted: string): Focus {
  const all = focusesOf(graph);
  const exact = all.find(({ name }) => name === wanted);
  if (exact) return exact;
  const endings = all.filter(({ name }) => name.endsWith(`/${wanted}`));
  if (endings.length === 1) return endings[0] as Focus;
  if (endings.length > 1) {
    const names = endings.map(({ name }) => `"${name}"`).join(", ");
    throw new BadCall(printable(`--focus ${wanted} could be any of ${names}. Give more of the name.`));
  }
  const known = all.flatMap(({ name }) => [name, lastPart(name)]);
  const hint = known.length > 0 ? ` Did you mean "${nearest(wanted, known)}"?` : "";
  throw new BadCall(printable(`${graph.name} has no dimension or node "${wanted}".${hint}`));
}
