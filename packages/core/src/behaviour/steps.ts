// What `sequence`, `firstOf`, `retry` and `forEach` share: steps that succeed or fail, and the way from one to the next.
import { demandNode } from "../compose/outline.js";
import { typed } from "../dimension/kind.js";
import { sd } from "../dimension/sd.js";
import { demand, demandName, demandOptions } from "../errors/arguments.js";
import { duplicateNode } from "../errors/messages.js";
import { SdError } from "../errors/sd-error.js";
import { repeated } from "../lang/requires.js";
import { type AnyNode, traitsOf } from "../node/node.js";
import { behaviour } from "./behaviour.js";
import type { Definition, Exit, State, Status, Test } from "./definition.js";
import { afterTest, doneTest, failedTest, whenTest } from "./exits.js";
import { doneStatus, failedStatus } from "./statuses.js";

export type Fields = Readonly<Record<string, unknown>>;

/** A step whose options have been checked. */
export interface CheckedStep {
  readonly name: string;
  readonly nodes: readonly AnyNode[];
  /** The ways in which it can end, in the order in which they are tested. */
  readonly ends: readonly { readonly test: Test; readonly fails: boolean }[];
}

export const canSucceed = ({ ends }: CheckedStep): boolean => ends.some(({ fails }) => !fails);
export const canFail = ({ ends }: CheckedStep): boolean => ends.some(({ fails }) => fails);

/** `what` is the step in words, for messages. */
export function checkStep(name: string, what: string, { run, until, forMs, failWhen, timeoutMs }: Fields): CheckedStep {
  const node = run === undefined ? undefined : demandNode(run, `the run of ${what}`);
  const traits = node && traitsOf(node);
  const ending = (fails: boolean, ...tests: (Test | false | undefined)[]): CheckedStep["ends"] =>
    tests.flatMap((test) => (test ? { test, fails } : []));
  const ends = [
    ...ending(
      true,
      failWhen !== undefined && whenTest(failWhen, "failWhen", `the failWhen of ${what}`),
      traits?.fails && failedTest,
    ),
    ...ending(
      false,
      until !== undefined && whenTest(until, "until", `the until of ${what}`),
      forMs !== undefined && afterTest(forMs, "after", `the forMs of ${what}`),
      traits?.finishes && doneTest(),
    ),
    ...ending(true, timeoutMs !== undefined && afterTest(timeoutMs, "timeout", `the timeoutMs of ${what}`)),
  ];
  return { name, nodes: node ? [node] : [], ends };
}

/** Checks the `steps` of the behaviour `node`. */
export function checkSteps(node: string, given: unknown): CheckedStep[] {
  demand(Array.isArray(given) && given.length > 0, `${node}'s steps`, "an array of one step or more", given);
  const steps = Array.from(given as Fields[], (step, i) => {
    demandOptions(step, `steps[${i}] of ${node}`, "name, run, until, forMs, failWhen, timeoutMs");
    const name = demandName(step.name, `the name of steps[${i}] of ${node}`);
    return checkStep(name, `step "${name}" of ${node}`, step);
  });
  const twice = repeated(steps.map(({ name }) => name));
  if (twice !== undefined) throw new SdError(duplicateNode(`${node}/${twice}`), { node });
  return steps;
}

/** The steps that follow a success and a failure. Where there is none, the behaviour ends as the step did. */
export interface Next {
  readonly success?: string | undefined;
  readonly failure?: string | undefined;
}

export const stateOf = ({ name, nodes, ends }: CheckedStep, { success, failure }: Next = {}): State => ({
  name,
  nodes,
  exits: ends.map(({ test, fails }): Exit => {
    const to = fails ? failure : success;
    return { ...test, to, fails: fails && to === undefined };
  }),
});

export const stepStatus = (name: string): Status => ({ sd: sd(`${name}/step`, typed()), of: ({ at }) => at });

/** The behaviour that starts in the first of its steps. `progress` is the dimension that tells how far it has got. */
export function stepped(
  definition: Pick<Definition, "kind" | "name" | "states" | "otherwise" | "counter" | "list">,
  progress: Status,
): AnyNode {
  const { name, states } = definition;
  const last = states.flatMap(({ exits }) => exits).filter(({ to }) => to === undefined);
  const fails = last.some((exit) => exit.fails);
  return behaviour({
    ...definition,
    initial: (states[0] as State).name,
    statuses: [progress, doneStatus(name), ...failedStatus(name, fails)],
    finishes: last.some((exit) => !exit.fails),
    fails,
  });
}
