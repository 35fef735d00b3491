// A behaviour's steps: one that decides, those that write what it shares, and a branch for each state.

import { type Read, requirement } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { perFrame } from "../lang/per-frame.js";
import type { View } from "../lang/view.js";
import type { Cursor } from "../node/chart.js";
import { stepsOf, traitsOf } from "../node/node.js";
import { type Ending, gateOf, type Scope, type Step, TOP } from "../node/step.js";
import { chartOf } from "./chart.js";
import { cursorOf, savedStatesOf } from "./cursor.js";
import { Decider, type Layout, type PlacedState } from "./decide.js";
import { type Definition, namesStates, type State } from "./definition.js";
import { type BehaviourEnding, groupedIn, unread } from "./grouped.js";
import { type Ownership, writtenBy } from "./ownership.js";
import { StateTimeline } from "./state-timeline.js";

const FINISHED: State = { name: "", nodes: [], exits: [], final: true };

const byName = (sds: readonly AnySd[]): Map<string, AnySd> => new Map(sds.map((sd) => [sd.name, sd]));

export function expand(definition: Definition, ownership: Ownership, scope: Scope): Step[] {
  const { kind, name, initial, exits = [], statuses = [], counter, list, finishes = false, fails = false } = definition;
  const path = scope.path(name);
  const named = namesStates(definition);
  const hasClock = kind !== "parallel" && kind !== "choose";
  const item = list && scope.rename(list.item).name;
  const timeline = new StateTimeline(path, scope.timeline as StateTimeline | undefined, hasClock, item);
  const deciderOf = perFrame((frame) => new Decider(layout, frame));
  const gate = gateOf((frame) => deciderOf(frame).placed.index);
  const namesOf = (sds: readonly AnySd[]): string[] => sds.map((sd) => scope.rename(sd).name);
  const shared = new Set([...(scope.shared ?? []), ...namesOf(ownership.defaults.map(({ sd }) => sd))]);
  const outward = new Set([...shared, ...namesOf(ownership.shared)]);

  const states = new Map<string | undefined, PlacedState>();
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
    const endings = (trait: "finishes" | "fails"): Ending[] =>
      state.nodes.flatMap((node, i) => (kind !== "choose" && traitsOf(node)[trait] && members[i]?.[0]?.ending) || []);
    const [succeeding, failing] = [endings("finishes"), endings("fails")];
    const steps = members.flat();
    const written = [...byName(steps.flatMap(({ results }) => results.map(({ sd }) => sd))).values()];
    const grouped = groupedIn(steps, timeline, { finishes: succeeding, fails: failing });
    const tested = namesOf([...exits, ...state.exits].flatMap(({ reads }) => reads.map(({ sd }) => sd)));
    const unnoticed = kind === "choose" ? [] : unread(grouped.fails, steps, [...tested, ...shared]);
    states.set(at, { state, index, scope: inner, succeeding, failing, written, grouped, unnoticed });
    return steps;
  }
  const branches = definition.states.flatMap((state) => place(state, state.name));
  if (kind !== "states" && kind !== "choose") place(FINISHED, undefined);

  const saving = [...states.values()].filter(
    ({ state }) => state.resume || [...exits, ...state.exits].some(({ pause }) => pause),
  );
  const cursor = cursorOf(path, states);
  const saved = saving.length > 0 ? savedStatesOf(path, byName(saving.flatMap(({ written }) => written))) : undefined;
  const layout: Layout = { scope, timeline, initial, exits, states, counter, cursor, saved };

  // These steps name the model's dimensions, since no `instance` may rename the internal ones.
  const direct: Scope = { ...scope, rename: TOP.rename };
  const step = { name: path, role: "logic", scope: direct } as const;
  const last = (sd: AnySd): Read => ({ sd, ago: 1, now: false });
  const allExits = [...exits, ...definition.states.flatMap((state) => state.exits)];
  const tested = [...allExits.flatMap(({ reads }) => reads), ...(list?.reads ?? [])];
  const reads = [last(cursor), ...tested.map((read) => ({ ...read, sd: scope.rename(read.sd) }))];
  const isLast = ({ at }: Cursor): boolean => Boolean(states.get(at)?.state.final);
  const endless = [...states.values()].filter(({ state }) => kind !== "states" && state.exits.every((it) => it.fails));
  const ending: BehaviourEnding = {
    chart: path,
    finishes,
    fails,
    cursor,
    failed: fails ? statuses.map(({ sd }) => scope.rename(sd).name).at(-1) : undefined,
    isLast,
    grouped: {
      finishes: endless.flatMap(({ grouped }) => grouped.finishes),
      fails: kind === "choose" ? endless.flatMap(({ grouped }) => grouped.fails) : [],
    },
    now(frame) {
      // A loop cannot end on its first tick, and what it reads on entry may not have been estimated yet.
      if (counter && timeline.findOutside(frame, cursor, scope.stride) === ABSENT) return undefined;
      const decider = deciderOf(frame).decide();
      return decider.placed.state.final ? decider.cursor : undefined;
    },
    already(frame) {
      const before = timeline.findOutside(frame, cursor, 1) as Cursor | symbol;
      return typeof before === "object" && isLast(before) ? before : undefined;
    },
  };
  const steps: Step[] = [
    {
      ...step,
      requires: [requirement("cursor", { reads, get: ({ frame }: View) => deciderOf(frame).decide().cursor })],
      results: [{ key: "cursor", sd: cursor }],
      logic: ({ cursor }) => ({ cursor }),
      chart: chartOf(definition, cursor.name, scope),
      ending,
    },
    ...statuses.map(
      ({ sd, of }): Step => ({
        ...step,
        requires: [cursor.as("cursor")],
        results: [{ key: "value", sd: scope.rename(sd) }],
        logic: ({ cursor }) => ({ value: of(cursor as Cursor) }),
      }),
    ),
  ];
  if (saved) {
    steps.push({
      ...step,
      requires: [requirement("saved", { reads: [last(saved)], get: ({ frame }: View) => deciderOf(frame).saved })],
      results: [{ key: "saved", sd: saved }],
      logic: ({ saved }) => ({ saved }),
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
