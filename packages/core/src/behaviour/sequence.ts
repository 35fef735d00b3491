import { demandNode } from "../compose/outline.js";
import { typed } from "../dimension/kind.js";
import { sd } from "../dimension/sd.js";
import { demand, demandName, demandOptions } from "../errors/arguments.js";
import { duplicateNode } from "../errors/messages.js";
import { SdError } from "../errors/sd-error.js";
import { repeated } from "../lang/requires.js";
import { type AnyNode, traitsOf } from "../node/node.js";
import { behaviour } from "./behaviour.js";
import { afterTest, doneTest, type Test, whenTest } from "./exits.js";
import { endlessStep } from "./messages.js";
import type { State } from "./outline.js";
import type { Otherwise } from "./types/otherwise.js";
import type { RunOf } from "./types/ownership.js";
import type { CheckedSteps, SequenceNode, Steps } from "./types/sequence.js";

type Fields = Readonly<Record<string, unknown>>;

function stateOf(node: string, name: string, { run, until, forMs }: Fields, to: string | undefined): State {
  const what = `step "${name}" of ${node}`;
  const nodes = run === undefined ? [] : [demandNode(run, `the run of ${what}`)];
  const tests: Test[] = [];
  if (until !== undefined) tests.push(whenTest(until, "until", `the until of ${what}`));
  if (forMs !== undefined) tests.push(afterTest(forMs, `the forMs of ${what}`));
  if (nodes.some((member) => traitsOf(member).finishes)) tests.push(doneTest());
  return { name, nodes, exits: tests.map((test) => ({ ...test, to })) };
}

/**
 * Runs its steps one after another. It estimates `NAME/step` and `NAME/done`. A step that cannot end must be the
 * last (`Endless_step`). What a step estimates needs an entry in `otherwise` before other nodes may read it
 * (`Conditional_sd_req`).
 */
export function sequence<
  const Name extends string,
  const L extends Steps,
  const Repeat extends boolean = false,
  Shared extends string = never,
>(spec: {
  readonly name: Name;
  readonly steps: CheckedSteps<Name, L, Shared>;
  /** Goes back to the first step after the last, and so never finishes. */
  readonly repeat?: Repeat | undefined;
  /** By dimension name: the value on ticks when no step estimates it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Otherwise<Name, RunOf<L[number]>, Shared> | undefined;
}): SequenceNode<Name, L, Repeat, Shared>;
export function sequence(spec: Fields): AnyNode {
  demandOptions(spec, "the argument of sequence", "name, steps, repeat, otherwise");
  const name = demandName(spec.name, "the name given to sequence");
  const { steps, repeat = false } = spec;
  demand(Array.isArray(steps) && steps.length > 0, `${name}'s steps`, "an array of one step or more", steps);
  demand(typeof repeat === "boolean", `${name}'s repeat`, "true or false", repeat);
  const names = Array.from(steps as Fields[], (step, i) => {
    demandOptions(step, `steps[${i}] of ${name}`, "name, run, until, forMs");
    return demandName(step.name, `the name of steps[${i}] of ${name}`);
  });
  const twice = repeated(names);
  if (twice !== undefined) throw new SdError(duplicateNode(`${name}/${twice}`), { node: name });
  const initial = names[0] as string;
  const states = names.map((step, i) => stateOf(name, step, steps[i], names[i + 1] ?? (repeat ? initial : undefined)));
  const endless = states.find(({ exits }) => exits.length === 0);
  if (endless && endless !== states.at(-1)) throw new SdError(endlessStep(name, endless.name), { node: name });
  return behaviour({
    kind: "sequence",
    name,
    initial,
    states,
    reports: [
      { sd: sd(`${name}/step`, typed()), of: (at) => at },
      { sd: sd(`${name}/done`, Boolean), of: (at) => at === undefined },
    ],
    otherwise: spec.otherwise,
    finishes: !repeat && !endless,
  });
}
