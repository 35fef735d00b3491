import { demandNode } from "../compose/outline.js";
import { type AnySd, declarationOf, isSd } from "../dimension/sd.js";
import { demand, demandName, demandOptions, isObject } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { type AnyNode, NO_TRAITS, type Traits, traitsOf } from "../node/node.js";
import { behaviour } from "./behaviour.js";
import type { Exit, State, Test } from "./definition.js";
import { afterTest, both, doneTest, failedTest, whenTest } from "./exits.js";
import { busyFinal, neverDone, neverFails, unhandledFailure, unknownState, unreachableState } from "./messages.js";
import { failedStatus } from "./statuses.js";
import type { Fields } from "./steps.js";
import type { Otherwise } from "./types/otherwise.js";
import type { RunOf } from "./types/ownership.js";
import type { InferringNames, MachineExits, States, StatesNode, Suggested } from "./types/states.js";
import type { CheckedExits, CheckedInitial, CheckedStates } from "./types/states-faults.js";

/** Checks what an exit waits for. `keys` lists what that may be. */
function testOf(exit: Fields, what: string, keys: readonly string[]): Test {
  const given = keys.filter((key) => exit[key] !== undefined);
  const end = given.find((key) => key === "done" || key === "failed");
  // A `when` beside `done` or `failed` is part of that condition.
  const count = end && exit.when !== undefined ? given.length - 1 : given.length;
  demand(count === 1, `the number of conditions in ${what}`, `1, out of ${keys.join(", ")}`, count);
  if (exit.afterMs !== undefined) return afterTest(exit.afterMs, "after", `the afterMs of ${what}`);
  const when = (): Test => whenTest(exit.when, "when", `the when of ${what}`);
  if (!end) return when();
  demand(exit[end] === true, `the ${end} of ${what}`, "true", exit[end]);
  const ended = end === "done" ? doneTest() : failedTest;
  return exit.when === undefined ? ended : both(ended, when());
}

function exitsOf(given: unknown = [], owner: string, keys: readonly string[]): Exit[] {
  demand(Array.isArray(given), `the exits of ${owner}`, "an array", given);
  return Array.from(given as Fields[], (exit, i) => {
    const what = `exits[${i}] of ${owner}`;
    demandOptions(exit, what, [...keys, "to", "pause"].join(", "));
    const { pause = false } = exit;
    demand(typeof pause === "boolean", `the pause of ${what}`, "true or false", pause);
    return { ...testOf(exit, what, keys), to: demandName(exit.to, `the to of ${what}`), pause };
  });
}

function stateOf(node: string, name: string, given: Fields): State {
  const what = `state "${name}" of ${node}`;
  demandName(name, `the name of a state of ${node}`);
  demandOptions(given, what, "run, exits, resume, final");
  const { run, resume = false, final = false } = given;
  demand(typeof resume === "boolean", `the resume of ${what}`, "true or false", resume);
  demand(typeof final === "boolean" || final === "failed", `the final of ${what}`, 'true, false or "failed"', final);
  const nodes = run === undefined ? [] : [demandNode(run, `the run of ${what}`)];
  const exits = exitsOf(given.exits, what, ["when", "afterMs", "done", "failed"]);
  if (final && nodes.length + exits.length > 0) throw new SdError(busyFinal(node, name), { node });
  return { name, nodes, exits, resume, final };
}

const endsOf = ({ nodes: [run] }: State): Traits => (run ? traitsOf(run) : NO_TRAITS);

/** A state's exits may wait only for ends that its `run` has. */
function demandEndsExist(node: string, state: State): void {
  const { finishes, fails } = endsOf(state);
  const awaited = state.exits.map(({ awaits }) => awaits);
  if (!finishes && awaited.includes("done")) throw new SdError(neverDone(node, state.name), { node });
  if (!fails && awaited.includes("failed")) throw new SdError(neverFails(node, state.name), { node });
}

const ignoresFailure = (state: State): boolean =>
  endsOf(state).fails && !state.exits.some(({ holds }) => holds === failedTest.holds);

function demandConnected(node: string, initial: string, exits: readonly Exit[], states: readonly State[]): void {
  const byName = new Map(states.map((state) => [state.name, state]));
  const targets = (list: readonly Exit[]): string[] => list.map(({ to }) => to as string);
  const roots = [initial, ...targets(exits)];
  for (const name of [...roots, ...states.flatMap((state) => targets(state.exits))])
    if (!byName.has(name)) throw new SdError(unknownState(node, name), { node });
  // This comes first, since the missing exit may be the only one to some state.
  const unhandled = states.find(ignoresFailure);
  if (unhandled) throw new SdError(unhandledFailure(node, unhandled.name), { node });
  const reached = new Set(roots);
  for (const name of reached) for (const to of targets(byName.get(name)?.exits ?? [])) reached.add(to);
  const lost = states.filter(({ name }) => !reached.has(name));
  // The one to name is one that no other leads to: an exit to it may mend them all.
  const hasEntry = (state: State): boolean =>
    lost.some((other) => other !== state && targets(other.exits).includes(state.name));
  const unreachable = lost.find((state) => !hasEntry(state)) ?? lost[0];
  if (unreachable) throw new SdError(unreachableState(node, unreachable.name), { node });
  for (const state of states) demandEndsExist(node, state);
}

/**
 * A state machine: it runs one state on each tick, and estimates `output` as that state's name. An exit to no
 * state is `Unknown_state`, and a state that no exit leads to is `Unreachable_state`. A state whose `run` can fail
 * needs an exit `{ failed: true }` (`Unhandled_failure`). What only some states
 * estimate needs an entry in `otherwise` before other nodes may read it (`Conditional_sd_req`).
 */
export function states<
  const Name extends string,
  Output extends AnySd,
  Names extends string,
  const S extends States<Names>,
  const Initial extends Suggested<Names>,
  const Exits extends MachineExits<Names> = [],
  Shared extends string = never,
>(
  spec: {
    readonly name: Name;
    /** Holds the current state's name. */
    readonly output: Output;
    /** The state that it starts in. */
    readonly initial: CheckedInitial<Name, Output, S, Initial>;
    readonly states: CheckedStates<Name, Output, S, Initial | Exits[number]["to"], Shared>;
    /** Tested before the current state's own, and on the first tick too. */
    readonly exits?: CheckedExits<Name, Output, S, Exits, Shared> | undefined;
    /** By dimension name: the value on ticks when no state estimates it, or `Hold(first)` to keep the last. */
    readonly otherwise?: Otherwise<Name, RunOf<S[keyof S]>, Shared> | undefined;
  } & InferringNames<Names>,
): StatesNode<Name, Output, S, Exits, Shared>;
export function states(spec: Fields): AnyNode {
  demandOptions(spec, "the argument of states", "name, output, initial, states, exits, otherwise");
  const name = demandName(spec.name, "the name given to states");
  const output = spec.output as AnySd;
  demand(isSd(output) && !declarationOf(output).param, `${name}'s output`, "a dimension", output);
  const initial = demandName(spec.initial, `${name}'s initial`);
  demand(isObject(spec.states) && !Array.isArray(spec.states), `${name}'s states`, "an object", spec.states);
  const all = Object.entries(spec.states).map(([key, state]) => stateOf(name, key, state as Fields));
  const exits = exitsOf(spec.exits, name, ["when", "afterMs"]);
  demandConnected(name, initial, exits, all);
  const fails = all.some(({ final }) => final === "failed");
  return behaviour({
    kind: "states",
    name,
    initial,
    exits,
    states: all,
    statuses: [{ sd: output, of: ({ at }) => at }, ...failedStatus(name, fails)],
    otherwise: spec.otherwise,
    finishes: all.some(({ final }) => final === true),
    fails,
  });
}
