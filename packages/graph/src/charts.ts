// What to draw for the states and exits of each machine and sequence.
import { type Arrow, type Box, type Diagram, diagramOf, type Frame, label } from "./diagram.js";
import type { Graph, GraphChart } from "./graph.js";

/** Its states in the order in which exits first reach them, so that most arrows point down. */
function inOrder({ initial, states, exits }: GraphChart): GraphChart["states"] {
  const reached = new Set([initial]);
  for (const name of reached) for (const { from, to } of exits) if (from === name && to !== undefined) reached.add(to);
  const order = [...reached];
  const rank = (name: string): number => (reached.has(name) ? order.indexOf(name) : order.length);
  return states.toSorted((a, b) => rank(a.name) - rank(b.name));
}

function chartDiagram(path: string, chart: GraphChart, id: string): Diagram {
  const { initial, exits } = chart;
  const frame: Frame = { id, label: label(path), parent: undefined };
  const states = inOrder(chart);
  const ids = new Map(states.map(({ name }, index) => [name, `${id}s${index}`]));
  const point = (suffix: string, name: string, problem?: string): Box => ({
    id: id + suffix,
    kind: "point",
    name,
    lines: [label(name)],
    frame,
    problem,
  });
  const [start, any, end] = [point("i", "start"), point("a", "any state"), point("e", "done")];
  const named = new Set([initial, ...exits.map(({ to }) => to)]);
  const unknown = [...named]
    .filter((name): name is string => name !== undefined && !ids.has(name))
    .map((name, index) => point(`u${index}`, name, `${path} has no state "${name}".`));
  for (const box of unknown) ids.set(box.name, box.id);

  const boxes = states.map(({ name, final, resume }): Box => {
    // An exit to its own state is a note, since it would be an arrow of no length.
    const loops = exits.filter(({ from, to }) => from === name && to === name).map((exit) => `again ${exit.label}`);
    const lines = [name, ...(final ? ["final"] : []), ...(resume ? ["resumes"] : []), ...loops].map(label);
    const state = { chart: path, state: name };
    return { id: ids.get(name) as string, kind: "state", name, lines, frame, problem: undefined, state };
  });

  const arrows = new Map<string, Arrow>();
  function connect(from: string | undefined, to: string | undefined, lines: readonly string[]): void {
    if (from === undefined || to === undefined || from === to) return;
    const earlier = arrows.get(`${from} ${to}`)?.lines ?? [];
    arrows.set(`${from} ${to}`, {
      from,
      to,
      past: false,
      exit: true,
      lines: [...earlier, ...lines],
      problem: undefined,
    });
  }
  if (initial !== undefined) connect(start.id, ids.get(initial), []);
  for (const { from, to, label: text } of exits) {
    connect(from === undefined ? any.id : ids.get(from), to === undefined ? end.id : ids.get(to), [label(text)]);
  }
  const ends = new Set([...arrows.values()].flatMap(({ from, to }) => [from, to]));
  const used = (...points: Box[]): Box[] => points.filter((box) => ends.has(box.id));
  return {
    title: path,
    boxes: [...used(start, any), ...boxes, ...unknown, ...used(end)],
    arrows: [...arrows.values()],
    frames: [frame],
  };
}

/** A diagram for each machine and each sequence. The other behaviours have no exits to draw. */
export const chartsOf = ({ nodes }: Graph): Diagram[] =>
  nodes.flatMap(({ name, chart }, index) =>
    chart?.kind === "states" || chart?.kind === "sequence" ? chartDiagram(name, chart, `c${index}`) : [],
  );

/** What a picture shows: the data flow, the state charts, or both. */
export type GraphView = "flow" | "states" | "both";

/** All of a view as one diagram, for a format that does its own layout. */
export function joinedDiagram(graph: Graph, view: GraphView): Diagram {
  const all = [...(view === "states" ? [] : [diagramOf(graph)]), ...(view === "flow" ? [] : chartsOf(graph))];
  return {
    title: label(graph.name),
    boxes: all.flatMap(({ boxes }) => boxes),
    arrows: all.flatMap(({ arrows }) => arrows),
    frames: all.flatMap(({ frames }) => frames),
  };
}
