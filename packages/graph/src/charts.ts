// What to draw for the states and exits of each behaviour.
import { followsFailure, hasStateChart } from "./chart-facts.js";
import { type Arrow, type Box, type Diagram, diagramOf, type Frame, label } from "./diagram.js";
import type { Graph, GraphChart, GraphNode, StateName } from "./graph.js";

type Exit = GraphChart["exits"][number];

const keyOf = ({ chart, state }: StateName): string => JSON.stringify([chart, state]);

/** By state, the name of the node, subsystem or behaviour that it runs. */
function runsOf(nodes: readonly GraphNode[]): Map<string, string> {
  const runs = new Map<string, string>();
  for (const node of nodes) {
    let inner = node.name;
    for (let group = node.group; group; [inner, group] = [group.label, group.parent]) {
      // A loop's own nodes share the group of its one state, and come before its `run`.
      if (group.state) runs.set(keyOf(group.state), inner.slice(inner.lastIndexOf("/") + 1));
    }
  }
  return runs;
}

const wordsOf = ({ label: text, pause }: Exit): string => label(text) + (pause ? " (pauses)" : "");

/** Its states in the order in which exits first reach them, so that most arrows point down. */
function inOrder({ initial, states, exits }: GraphChart): GraphChart["states"] {
  const reached = new Set([initial]);
  for (const name of reached) for (const { from, to } of exits) if (from === name && to !== undefined) reached.add(to);
  const order = [...reached];
  const rank = (name: string): number => (reached.has(name) ? order.indexOf(name) : order.length);
  return states.toSorted((a, b) => rank(a.name) - rank(b.name));
}

/** The one tick that a `forEach` spends on an empty list would only clutter its chart. */
const withoutEmptyList = (chart: GraphChart): GraphChart => ({
  ...chart,
  states: chart.states.filter(({ name }) => name === chart.initial),
  exits: chart.exits.filter(({ from }) => from === chart.initial),
});

function notesOfState(chart: GraphChart, { name, final, resume }: GraphChart["states"][number], run = name): string[] {
  // An exit to its own state is a note, since it would be an arrow of no length.
  const loops = chart.exits.filter(({ from, to }) => from === name && to === name);
  const notes = [
    chart.list && `each ${chart.list.item} of ${chart.list.label}`,
    run !== name && `runs ${run}`,
    final && (final === "failed" ? "final, as a failure" : "final"),
    resume && "resumes",
    ...loops.map((exit) => `again if ${wordsOf(exit)}`.replace(/^again if (?=when|after|until)/, "again ")),
  ];
  return notes.flatMap((note) => (note ? label(note) : []));
}

function chartDiagram(path: string, chart: GraphChart, id: string, runs: ReadonlyMap<string, string>): Diagram {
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
  const [start, any, done] = [point("i", "start"), point("a", "any state"), point("e", "done")];
  const failed: Box = { ...point("f", "failed"), kind: "failure" };
  const named = new Set([initial, ...exits.map(({ to }) => to)]);
  const unknown = [...named]
    .filter((name): name is string => name !== undefined && !ids.has(name))
    .map((name, index) => point(`u${index}`, name, `${path} has no state "${name}".`));
  for (const box of unknown) ids.set(box.name, box.id);

  const boxes = states.map((each): Box => {
    const { name, final } = each;
    const state = { chart: path, state: name };
    const lines = [label(name), ...notesOfState(chart, each, runs.get(keyOf(state)))];
    const kind = final === "failed" ? "failure" : "state";
    return { id: ids.get(name) as string, kind, name, lines, frame, problem: undefined, state };
  });

  const arrows = new Map<string, Arrow>();
  function connect(from: string | undefined, to: string | undefined, taken?: Exit): void {
    if (from === undefined || to === undefined || from === to) return;
    const exit = taken && followsFailure(taken.label) ? "failure" : "exit";
    const key = `${from} ${to} ${exit}`;
    const lines = [...(arrows.get(key)?.lines ?? []), ...(taken ? [wordsOf(taken)] : [])];
    arrows.set(key, { from, to, past: false, exit, lines, problem: undefined });
  }
  if (initial !== undefined) connect(start.id, ids.get(initial));
  for (const exit of exits) {
    const { from, to, fails } = exit;
    const end = fails ? failed : done;
    connect(from === undefined ? any.id : ids.get(from), to === undefined ? end.id : ids.get(to), exit);
  }
  const ends = new Set([...arrows.values()].flatMap(({ from, to }) => [from, to]));
  const used = (...points: Box[]): Box[] => points.filter((box) => ends.has(box.id));
  return {
    title: path,
    boxes: [...used(start, any), ...boxes, ...unknown, ...used(done, failed)],
    arrows: [...arrows.values()],
    frames: [frame],
  };
}

/** A diagram for each behaviour that has states or steps. */
export function chartsOf({ nodes }: Graph): Diagram[] {
  const runs = runsOf(nodes);
  return nodes.flatMap((node, index) => {
    if (!hasStateChart(node)) return [];
    const chart = node.chart.kind === "forEach" ? withoutEmptyList(node.chart) : node.chart;
    return chartDiagram(node.name, chart, `c${index}`, runs);
  });
}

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
