// A behaviour's steps: one that decides, those that write what it shares, and a branch for each state.

import { type Read, requirement } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { Frame } from "../lang/frame.js";
import { perFrame } from "../lang/per-frame.js";
import type { View } from "../lang/view.js";
import { stepsOf, traitsOf } from "../node/node.js";
import { type Chart, gateOf, type Scope, type Step, TOP } from "../node/step.js";
import { type Cursor, cursorOf, keptOf } from "./cursor.js";
import { Decider, type Layout, type Placed } from "./decide.js";
import type { Exit, Outline, State } from "./outline.js";
import { type Ownership, writtenBy } from "./ownership.js";
import { StateTimeline } from "./timeline.js";

const FINISHED: State = { name: "", nodes: [], exits: [], final: true };

function chartOf({ kind, initial, states, exits = [] }: Outline, cursor: string, scope: Scope): Chart {
  const arrows = (from: string | undefined, exit: Exit): Chart["exits"] => {
    const reads = exit.reads.map(({ sd, ago }) => ({ sd: scope.rename(sd).name, ago: ago * scope.stride }));
    const targets = typeof exit.to === "function" ? states.map(({ name }) => name) : [exit.to];
    return targets.map((to) => ({ from, to, label: exit.label, reads }));
  };
  return {
    kind,
    cursor,
    initial,
    states: states.map(({ name, final, resume }) => ({ name, ...(final && { final }), ...(resume && { resume }) })),
    exits: [
      ...exits.flatMap((exit) => arrows(undefined, exit)),
      ...states.flatMap((state) => state.exits.flatMap((exit) => arrows(state.name, exit))),
    ],
  };
}

const byName = (sds: readonly AnySd[]): Map<string, AnySd> => new Map(sds.map((sd) => [sd.name, sd]));

export function expand(outline: Outline, ownership: Ownership, scope: Scope): Step[] {
  const { kind, name, initial, exits = [], reports = [] } = outline;
  const path = scope.path(name);
  const named = kind === "states" || kind === "sequence";
  const timeline = new StateTimeline(scope.timeline as StateTimeline | undefined, named);
  const deciderOf = perFrame((frame) => new Decider(layout, frame));
  const gate = gateOf((frame) => (deciderOf(frame).placed as Placed).index);
  const namesOf = (sds: readonly AnySd[]): string[] => sds.map((sd) => scope.rename(sd).name);
  const shared = new Set([...(scope.shared ?? []), ...namesOf(ownership.defaults.map(({ sd }) => sd))]);
  const outward = new Set([...shared, ...namesOf(ownership.shared)]);

  const states = new Map<string | undefined, Placed>();
  function place(state: State, at: string | undefined): Step[] {
    const index = states.size;
    const own = new Set(namesOf(state.nodes.flatMap(writtenBy)).filter((sd) => !outward.has(sd)));
    const inner: Scope = {
      ...scope,
      path: (member) => scope.path(named ? `${name}/${state.name}/${member}` : `${name}/${member}`),
      offset: 0,
      branch: { gate, index, parent: scope.branch, state: { chart: path, state: state.name } },
      shared,
      timeline,
      ownerOf: (sd) => (own.has(sd.name) ? timeline : scope.ownerOf?.(sd)),
    };
    const members = state.nodes.map((node) => stepsOf(node, inner));
    const endings = state.nodes.flatMap((node, i) => (traitsOf(node).finishes && members[i]?.[0]?.ending) || []);
    const steps = members.flat();
    const written = [...byName(steps.flatMap(({ results }) => results.map(({ sd }) => sd))).values()];
    states.set(at, { state, index, scope: inner, endings, written });
    return steps;
  }
  const branches = outline.states.flatMap((state) => place(state, state.name));
  if (kind === "sequence" || kind === "parallel") place(FINISHED, undefined);

  const resuming = [...states.values()].filter(({ state }) => state.resume);
  const cursor = cursorOf(path, states);
  const kept = resuming.length > 0 ? keptOf(path, byName(resuming.flatMap(({ written }) => written))) : undefined;
  const layout: Layout = { path, scope, timeline, initial, exits, states, cursor, kept };

  // These steps name the model's dimensions, since no `instance` may rename the internal ones.
  const direct: Scope = { ...scope, rename: TOP.rename };
  const step = { name: path, role: "logic", scope: direct } as const;
  const last = (sd: AnySd): Read => ({ sd, ago: 1, now: false });
  const tested = [...exits, ...outline.states.flatMap((state) => state.exits)].flatMap(({ reads }) => reads);
  const reads = [last(cursor), ...tested.map((read) => ({ ...read, sd: scope.rename(read.sd) }))];
  const isFinal = (at: string | undefined): boolean => states.get(at)?.state.final === true;
  const steps: Step[] = [
    {
      ...step,
      requires: [requirement("cursor", { reads, get: ({ frame }: View) => deciderOf(frame).decide().cursor })],
      results: [{ key: "cursor", sd: cursor }],
      logic: ({ cursor }) => ({ cursor }),
      chart: chartOf(outline, cursor.name, scope),
      ending: {
        now: (frame: Frame) => deciderOf(frame).decide().placed?.state.final === true,
        already(frame: Frame) {
          const before = timeline.findOutside(frame, cursor, 1);
          return typeof before === "object" && isFinal((before as Cursor).at);
        },
      },
    },
    ...reports.map(
      ({ sd, of }): Step => ({
        ...step,
        requires: [cursor.as("cursor")],
        results: [{ key: "value", sd: scope.rename(sd) }],
        logic: ({ cursor }) => ({ value: of((cursor as Cursor).at) }),
      }),
    ),
  ];
  if (kept) {
    steps.push({
      ...step,
      requires: [requirement("kept", { reads: [last(kept)], get: ({ frame }: View) => deciderOf(frame).kept })],
      results: [{ key: "kept", sd: kept }],
      logic: ({ kept }) => ({ kept }),
    });
  }
  if (ownership.defaults.length > 0) {
    // Written first, and then overwritten by whatever runs. So the nearest `otherwise` wins, and a node wins over all.
    steps.push({
      name: `${path}/otherwise`,
      role: "logic",
      origin: "otherwise",
      scope,
      requires: ownership.defaults.map(({ value }) => value),
      results: ownership.defaults.map(({ sd }) => ({ key: sd.name, sd: scope.rename(sd) })),
      logic: (values) => values,
    });
  }
  return [...steps, ...branches];
}
