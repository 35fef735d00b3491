import { demandNode } from "../compose/outline.js";
import { type AnySd, declarationOf, isSd } from "../dimension/sd.js";
import { demand, demandName, demandOptions, isObject } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { type AnyNode, traitsOf } from "../node/node.js";
import { behaviour } from "./behaviour.js";
import { afterTest, doneTest, whenTest } from "./exits.js";
import { busyFinal, neverDone, unknownState, unreachableState } from "./messages.js";
import type { Exit, State } from "./outline.js";
import type { Otherwise } from "./types/otherwise.js";
import type { RunOf } from "./types/ownership.js";
import type { MachineExits, NamesStates, Offered, States, StatesNode } from "./types/states.js";
import type { CheckedExits, CheckedInitial, CheckedStates } from "./types/states-faults.js";

type Fields = Readonly<Record<string, unknown>>;

/** `tests` lists what these exits may wait for. */
function exitsOf(given: unknown = [], owner: string, tests: readonly string[]): Exit[] {
  demand(Array.isArray(given), `the exits of ${owner}`, "an array", given);
  return Array.from(given as Fields[], (exit, i) => {
    const what = `exits[${i}] of ${owner}`;
    demandOptions(exit, what, [...tests, "to"].join(", "));
    const count = tests.filter((key) => exit[key] !== undefined).length;
    demand(count === 1, `the number of conditions in ${what}`, `1, out of ${tests.join(", ")}`, count);
    const to = demandName(exit.to, `the to of ${what}`);
    if (exit.when !== undefined) return { ...whenTest(exit.when, "when", `the when of ${what}`), to };
    if (exit.afterMs !== undefined) return { ...afterTest(exit.afterMs, `the afterMs of ${what}`), to };
    demand(exit.done === true, `the done of ${what}`, "true", exit.done);
    return { ...doneTest(), to };
  });
}

function stateOf(node: string, name: string, given: Fields): State {
  const what = `state "${name}" of ${node}`;
  demandName(name, `the name of a state of ${node}`);
  demandOptions(given, what, "run, exits, resume, final");
  const { run, resume = false, final = false } = given;
  demand(typeof resume === "boolean", `the resume of ${what}`, "true or false", resume);
  demand(typeof final === "boolean", `the final of ${what}`, "true or false", final);
  const nodes = run === undefined ? [] : [demandNode(run, `the run of ${what}`)];
  const exits = exitsOf(given.exits, what, ["when", "afterMs", "done"]);
  if (final && nodes.length + exits.length > 0) throw new SdError(busyFinal(node, name), { node });
  return { name, nodes, exits, resume, final };
}

function demandConnected(node: string, initial: string, exits: readonly Exit[], states: readonly State[]): void {
  const byName = new Map(states.map((state) => [state.name, state]));
  const targets = (list: readonly Exit[]): string[] => list.map(({ to }) => to as string);
  const roots = [initial, ...targets(exits)];
  for (const name of [...roots, ...states.flatMap((state) => targets(state.exits))])
    if (!byName.has(name)) throw new SdError(unknownState(node, name), { node });
  const reached = new Set(roots);
  for (const name of reached) for (const to of targets(byName.get(name)?.exits ?? [])) reached.add(to);
  for (const { name, nodes, exits } of states) {
    if (!reached.has(name)) throw new SdError(unreachableState(node, name), { node });
    if (exits.some(({ waits }) => waits) && !nodes.some((run) => traitsOf(run).finishes))
      throw new SdError(neverDone(node, name), { node });
  }
}

/**
 * A state machine: it runs one state on each tick, and estimates `output` as that state's name. An exit to no
 * state is `Unknown_state`, and a state that no exit leads to is `Unreachable_state`. What only some states
 * estimate needs an entry in `otherwise` before other nodes may read it (`Conditional_sd_req`).
 */
export function states<
  const Name extends string,
  Output extends AnySd,
  Names extends string,
  const S extends States<Names>,
  const Initial extends Offered<Names>,
  const Exits extends MachineExits<Names> = [],
  Shared extends string = never,
>(
  spec: {
    readonly name: Name;
    /** Holds the current state's name. */
    readonly output: Output;
    /** The state that it starts in. */
    readonly initial: CheckedInitial<Name, S, Initial>;
    readonly states: CheckedStates<Name, Output, S, Initial | Exits[number]["to"], Shared>;
    /** Tested before the current state's own, and on the first tick too. */
    readonly exits?: CheckedExits<Name, Output, S, Exits, Shared> | undefined;
    /** By dimension name: the value on ticks when no state estimates it, or `Hold(first)` to keep the last. */
    readonly otherwise?: Otherwise<Name, RunOf<S[keyof S]>, Shared> | undefined;
  } & NamesStates<Names>,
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
  return behaviour({
    kind: "states",
    name,
    initial,
    exits,
    states: all,
    reports: [{ sd: output, of: (at) => at }],
    otherwise: spec.otherwise,
    finishes: all.some(({ final }) => final),
  });
}
