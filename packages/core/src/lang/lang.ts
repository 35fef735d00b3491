import { isPromise } from "../dimension/kind.js";
import {
  type AnyRead,
  type AnyRequirement,
  depthsOf,
  gather,
  type Logic,
  type Recipe,
  type Requirement,
  readsOf,
  requirement,
} from "../dimension/requirement.js";
import { demandFunction, demandName, demandOptions } from "../errors/arguments.js";
import { type AsyncLogic, asyncLogic } from "../errors/messages.js";
import type { Refuse } from "../errors/refuse.js";
import type { Rsh } from "../state/rsh.js";
import { type CheckedRequires, demandRequires, type LogicOf, type Requires } from "./requires.js";
import { type ExecuteOptions, RshFrame } from "./rsh-frame.js";
import { View } from "./view.js";

/** A reusable function of the history that gives a `Value`, and reads the union `Reads` to do so. */
export interface Lang<Value = unknown, Reads extends AnyRead = AnyRead> {
  readonly "~value": Value;
  readonly "~reads": Reads;
  /** This lang as an entry of `requires`. Listing several is how langs combine. */
  as<Key extends string>(key: Key): Requirement<Key, Value, Reads>;
  /** The lang whose result is `change` of this one's. */
  map<Changed>(change: (value: Value) => Changed): Lang<Changed, Reads>;
  /** For each dimension's name, the most ticks back that it is read. */
  dependencies(): Map<string, number>;
  /** Runs it alone, with the current state of `rsh` as this tick's. */
  execute(rsh: Rsh, options?: ExecuteOptions): Value;
}

/** `Async_logic` if `Out` is a promise. `any` is left to the run time. */
export type AsyncProblem<Name extends string, Out> = 0 extends 1 & Out
  ? never
  : Out extends PromiseLike<unknown>
    ? AsyncLogic<Name>
    : never;

function langOf(requires: readonly AnyRequirement[], logic: Logic, name?: string): Lang {
  const reads = readsOf(requires);
  const recipe: Recipe = {
    name,
    reads: name === undefined ? reads : reads.map((read) => ({ ...read, lang: name })),
    form: { is: "lang", requires, logic },
    get(source: View) {
      const value = logic(gather(requires, source));
      return isPromise(value) ? source.frame.raise(asyncLogic(name ?? "a lang"), { node: source.name }) : value;
    },
  };
  const methods: Omit<Lang, "~value" | "~reads"> = {
    as: (key) => requirement(demandName(key, "the key given to as"), recipe),
    map<Changed>(change: (value: unknown) => Changed) {
      demandFunction(change, "the argument of map");
      return langOf([requirement("value", recipe)], ({ value }) => change(value)) as Lang<Changed>;
    },
    dependencies: () => depthsOf(recipe.reads),
    execute(rsh, options) {
      const frame = new RshFrame(rsh, options);
      frame.expect(name ?? "a lang", recipe.reads);
      return recipe.get(new View(frame, name ?? "a lang"));
    },
  };
  return Object.freeze({ ...methods, "~recipe": recipe }) as unknown as Lang;
}

/** Declares a function of the history. Use it in a node's `requires` as `someLang.as("key")`, or as a run's `until`. */
export function lang<const R extends Requires, Value>(spec: {
  /** What graphs, reports and `why` call it, where it is a condition. */
  readonly name?: string | undefined;
  readonly requires: CheckedRequires<"a lang", R>;
  readonly logic: Refuse<AsyncProblem<"a lang", Value>, LogicOf<R, Value>>;
}): Lang<Value, R[number]["~reads"]>;
export function lang(spec: { readonly name?: unknown; readonly requires: unknown; readonly logic: unknown }): Lang {
  demandOptions(spec, "the argument of lang", "name, requires, logic");
  const name = spec.name === undefined ? undefined : demandName(spec.name, "a lang's name");
  demandFunction(spec.logic, "a lang's logic");
  return langOf(demandRequires(spec.requires, "a lang"), spec.logic as Logic, name);
}
