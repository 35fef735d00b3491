// Which of a behaviour's dimensions are shared and which are local, and which of its reads the outside must supply.
import { primitiveOf } from "../dimension/kind.js";
import { type Read, readsOf, requirement } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { conflicting, overwriting } from "../errors/messages.js";
import { type Message, SdError } from "../errors/sd-error.js";
import { type AnyNode, type Traits, traitsOf } from "../node/node.js";
import { problemsOf, refuse, wiringOf } from "../wiring/check.js";
import type { Definition, Exit, State } from "./definition.js";
import { testedEarly } from "./messages.js";
import { type Default, defaultsOf } from "./otherwise.js";

export interface Ownership {
  readonly defaults: readonly Default[];
  readonly shared: readonly AnySd[];
  readonly reads: readonly Read[];
  readonly traits: Traits;
}

/** All that a node may estimate. */
export const writtenBy = (node: AnyNode): AnySd[] => [...node.estimates, ...traitsOf(node).locals];

const namesOf = (sds: readonly AnySd[]): Set<string> => new Set(sds.map(({ name }) => name));
const readsOfExits = (exits: readonly Exit[]): Read[] => exits.flatMap(({ reads }) => reads);

function fail(message: Message, node: string, sd: string): never {
  throw new SdError(message, { node, sd });
}

/** Every dimension that a node within may estimate. Two states must agree on its type. */
function writtenWithin({ name, states, statuses = [] }: Definition): Map<string, AnySd> {
  const written = new Map<string, AnySd>();
  const own = namesOf(statuses.map(({ sd }) => sd));
  for (const node of states.flatMap(({ nodes }) => nodes)) {
    for (const sd of writtenBy(node)) {
      if (own.has(sd.name)) fail(overwriting(node.name, sd.name, name), node.name, sd.name);
      const first = written.get(sd.name) ?? sd;
      const [mine, theirs] = [sd, first].map((one) => primitiveOf(declarationOf(one).kind));
      if (mine && theirs && mine !== theirs) fail(conflicting(name, sd.name, node.name), name, sd.name);
      written.set(sd.name, first);
    }
  }
  return written;
}

/** Exits are tested before any state runs, so they cannot have this tick's value of what is estimated `inside`. */
function demandEarly(node: string, reads: readonly Read[], inside: ReadonlySet<string>): void {
  const early = reads.find(({ sd, now }) => now && inside.has(sd.name));
  if (early) fail(testedEarly(node, early.sd.name), node, early.sd.name);
}

/** Checks a state's nodes as a subsystem's are checked, and the types of what its exits read of them. */
function demandWired(name: string, { nodes, exits }: State): void {
  const wirings = nodes.map(wiringOf);
  refuse(problemsOf(wirings, true));
  const tests = requirement<never>("exits", { reads: readsOfExits(exits), get() {} });
  const problems = problemsOf([...wirings, wiringOf({ name, requires: [tests], estimates: [] })], true);
  refuse(problems.filter(({ code }) => code === "Conflicting_sd_type"));
}

export function ownershipOf(definition: Definition): Ownership {
  const { kind, name, states, exits = [], statuses = [], finishes = false, fails = false, list } = definition;
  const written = writtenWithin(definition);
  const defaults = defaultsOf(name, definition.otherwise, written);
  /** These have their values before any state runs. */
  const first = [...statuses, ...defaults].map(({ sd }) => sd);
  const firstNames = namesOf(first);
  const sure = states.map(({ nodes }) => namesOf(nodes.flatMap((node) => node.estimates)));
  const always = (sd: AnySd): boolean =>
    (kind === "states" || kind === "choose") && sure.every((names) => names.has(sd.name));
  const rest = [...written.values()].filter((sd) => !firstNames.has(sd.name));
  const shared = [...first, ...rest.filter(always)];
  const sharedNames = namesOf(shared);

  const inside = namesOf([...first, ...rest]);
  const tests = [...exits, ...states.flatMap((state) => state.exits)].flatMap(({ reads }) => reads);
  demandEarly(name, [...tests, ...(list?.reads ?? [])], inside);
  for (const state of states) {
    demandWired(name, state);
    if (!state.exits.some(({ awaits }) => awaits)) continue;
    for (const node of state.nodes) {
      // An item is known from the start of a tick: see condition-view.ts.
      const inner = traitsOf(node).tests.filter(({ sd }) => sd.name !== list?.item.name);
      demandEarly(node.name, inner, inside);
      tests.push(...inner);
    }
  }

  /** Of a shared dimension, only the history that a read needs shows outside. Of a state's `own`, nothing does. */
  const outward = (reads: readonly Read[], own?: ReadonlySet<string>): Read[] =>
    reads.flatMap((read) => {
      if (sharedNames.has(read.sd.name)) return read.ago > 0 ? { ...read, now: false } : [];
      return own?.has(read.sd.name) ? [] : read;
    });
  const reads = [
    ...outward([...readsOfExits(exits), ...(list?.reads ?? []), ...readsOf(defaults.map(({ value }) => value))]),
    ...states.flatMap((state, i) =>
      outward([...readsOfExits(state.exits), ...state.nodes.flatMap((node) => readsOf(node.requires))], sure[i]),
    ),
  ];
  const locals = rest.filter((sd) => !sharedNames.has(sd.name));
  return { defaults, shared, reads, traits: { locals, finishes, fails, tests: finishes || fails ? tests : [] } };
}
