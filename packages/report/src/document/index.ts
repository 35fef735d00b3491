import { graphOfLog } from "@sd-logic/graph/from-log";
import { type GraphJson, graphToJson } from "@sd-logic/graph/json";
import type { TickRange } from "../thin/exact-ticks.js";
import { type Collected, collect, type Run } from "./collect.js";
import type { PageData } from "./data.js";
import { documentOf } from "./document.js";
import { noticesOf } from "./notices.js";

/** The first run's model, and the nodes of the second that bring dimensions of their own. */
function graphOf({ runs }: Collected): GraphJson {
  const headers = runs.map(({ log }) => log.header);
  const known = new Set(headers[0]?.dimensions.map(({ name }) => name));
  const added = headers[1]?.nodes.filter(({ estimates }) => estimates.some((sd) => !known.has(sd))) ?? [];
  const model = { nodes: [...(headers[0]?.nodes ?? []), ...added], dimensions: headers.flatMap((it) => it.dimensions) };
  return graphToJson(graphOfLog("The model's graph", model));
}

/** The page for the ticks in `range` of one run, or of two overlaid. It is `undefined` if they have no such tick. */
export async function reportOf(given: readonly Run[], range: TickRange = [0, Infinity]): Promise<string | undefined> {
  const collected = await collect(given, range);
  const { runs, exact } = collected;
  const ends = runs.flatMap(({ span }) => span ?? []);
  if (ends.length === 0) return undefined;
  const dimensions = collected.dimensions.map((dimension) => dimension.data());
  const notices = noticesOf(collected, dimensions);
  const periods = [...new Set(runs.map(({ log }) => log.header.periodMs))];
  const groups = collected.groups.map((group) => group.data());
  const failedMember = groups
    .flatMap(({ members }) => members)
    .find(({ name }) => runs.some(({ failure }) => failure?.node?.startsWith(`${name}/`)))?.name;
  const data: PageData = {
    runs: runs.length,
    span: [Math.min(...ends), Math.max(...ends)],
    finished: runs.map(({ span = [0, 0], failure }) => [span[0], span[1] - (failure ? 1 : 0)]),
    periodMs: periods.length === 1 ? periods[0] : undefined,
    exact: exact.ranges,
    marks: notices.flatMap(({ mark }) => mark ?? []),
    timelineRows: collected.timeline.data(),
    dimensions,
    groups,
    failedMember,
    graph: graphOf(collected),
    whyData: runs.map(({ name, whyTicks }) => whyTicks.data(name)),
  };
  return documentOf({ runs, notices, data });
}
