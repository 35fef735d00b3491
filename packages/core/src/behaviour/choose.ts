import { contentsOf } from "../compose/contents.js";
import { type MissingCase, missingCase, type UnequalEstimates, unequalEstimates } from "../compose/messages.js";
import { demandNode, outline } from "../compose/outline.js";
import { primitiveOf } from "../dimension/kind.js";
import { type AnyRead, hasRecipe, readsOf, recipeOf, requirement } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { demand, demandName, demandOptions, isObject } from "../errors/arguments.js";
import { type Conflicting, conflicting, type UncheckedNode } from "../errors/messages.js";
import type { OneOf, Or, Refuse } from "../errors/refuse.js";
import { SdError } from "../errors/sd-error.js";
import type { View } from "../lang/view.js";
import { type AnyNode, NO_TRAITS, nodeOf, stepsOf, traitsOf } from "../node/node.js";
import { type Gate, gateOf, type Scope, type Step } from "../node/step.js";
import type { LocalsOf } from "../node/traits.js";
import type { CompositeNodeOf } from "../wiring/types/composite-node.js";
import type { InnerNodeOf, Nested } from "../wiring/types/inner-nodes.js";
import type { Mentioned } from "../wiring/types/mentioned.js";
import type { Reads, Written } from "../wiring/types/table.js";
import type { IsVague } from "../wiring/types/visible.js";
import { behaviour } from "./behaviour.js";
import { labelOf } from "./exits.js";
import type { Cases, CasesBehaviour, CasesFault } from "./types/choose.js";
import type { Otherwise } from "./types/otherwise.js";

/** A lang, dimension or past read whose value, as text, names a case. */
interface Selector {
  readonly "~value": string | number | boolean;
  readonly "~reads": AnyRead;
}

type CaseKey<C> = keyof C & (string | number);

/** A selector of plain `string` or `number` has too many values to cover, and shows as "any string". */
type Uncovered<Value extends Selector["~value"], C> = string extends Value
  ? "any string"
  : number extends Value
    ? "any number"
    : Exclude<`${Value}`, `${CaseKey<C>}`>;

/** How each case differs from `All`, the dimensions that any case estimates. */
type Unequal<Name extends string, C extends Cases, K extends CaseKey<C>, All extends AnySd> = K extends unknown
  ? true extends IsVague<`${K}`>
    ? UncheckedNode
    : Or<
        UnequalEstimates<Name, `${K}`, Exclude<All["name"], Written<C[K]>["name"]>>,
        Conflicting<Name, Exclude<All, Written<C[K]>>["name"], C[K]["name"]>
      >
  : never;

type CasesProblem<Name extends string, By extends Selector, C extends Cases, Shared, Given> = Or<
  OneOf<MissingCase<Name, Uncovered<By["~value"], C>>>,
  [Given] extends [undefined]
    ? OneOf<Unequal<Name, C, CaseKey<C>, Written<C[keyof C]>>>
    : CasesFault<Name, By["~reads"], C, Shared>
>;

/** `T`. The compiler also infers the argument's type `Given` through it. */
type Inferring<T, Given> = [Given] extends [unknown] ? T : Given;

type SharedEstimates<C extends Cases> = Extract<OneOf<C[keyof C]["estimates"]>, readonly AnySd[]>;

/** What `choose` returns: a {@link Node}. The name shows only where an argument has a type parameter. */
export type ChooseNode<Name extends string, By extends AnyRead, C extends Cases, Shared extends string, Given> = [
  C,
  Mentioned<C[keyof C]> | (Given extends undefined ? never : By["~sd"]["name"]),
] extends [Cases, string]
  ? [Given] extends [undefined]
    ? CompositeNodeOf<
        Name,
        By | Reads<C[keyof C]>,
        SharedEstimates<C>,
        LocalsOf<C[keyof C]>,
        InnerNodeOf<"", "", By["~sd"]["name"], By["~now"], never> | Nested<C[keyof C], "", never, "">
      >
    : CasesBehaviour<Name, By, C, Shared>
  : never;

/**
 * Runs only the case that the value of `by` names. Every value needs a case (`Missing_case`), and all
 * cases must estimate the same dimensions (`Unequal_estimates`), unless there is an `otherwise`. With one, the
 * cases own their dimensions as a machine's states do. A case's full name is `name/node`.
 */
export function choose<
  const Name extends string,
  By extends Selector,
  C extends Cases,
  Shared extends string = never,
  Given = undefined,
>(spec: {
  readonly name: Name;
  readonly by: By;
  readonly cases: Refuse<CasesProblem<Name, By, C, Shared, Given>, C>;
  /** By dimension name: the value on ticks when no case estimates it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Inferring<Otherwise<Name, C[keyof C], Shared> | undefined, Given>;
}): ChooseNode<Name, By["~reads"], C, Shared, Given>;
export function choose(spec: {
  readonly name: unknown;
  readonly by: unknown;
  readonly cases: unknown;
  readonly otherwise?: unknown;
}): AnyNode {
  demandOptions(spec, "the argument of choose", "name, by, cases, otherwise");
  const name = demandName(spec.name, "the name given to choose");
  demand(hasRecipe(spec.by), `${name}'s by`, "a lang or a dimension", spec.by);
  demand(
    isObject(spec.cases) && Object.keys(spec.cases).length > 0,
    `${name}'s cases`,
    "an object of nodes",
    spec.cases,
  );
  const by = recipeOf(spec.by);
  const cases = new Map(
    Object.entries(spec.cases).map(([key, node]) => [key, demandNode(node, `case "${key}" of ${name}`)]),
  );
  const indexes = new Map(Array.from(cases.keys(), (key, index) => [key, index]));

  function caseOf(source: View): string {
    const key = String(by.get(source));
    return cases.has(key) ? key : source.frame.raise(missingCase(source.name, key), { node: source.name });
  }

  if (spec.otherwise !== undefined) {
    return behaviour({
      kind: "choose",
      name,
      otherwise: spec.otherwise,
      states: Array.from(cases, ([key, run]) => ({ name: key, nodes: [run], exits: [] })),
      exits: [{ reads: by.reads, label: `by ${labelOf(spec.by)}`, holds: () => true, to: caseOf }],
    });
  }

  function expand(scope: Scope): Step[] {
    const gate: Gate = gateOf((frame) => gate.picked(frame).index);
    const pick = requirement<never>("choice", {
      reads: by.reads,
      get(source: View) {
        gate.picked(source.frame).index = indexes.get(caseOf(source)) as number;
      },
    });
    const chart = scope.path(name);
    const path = (member: string): string => scope.path(`${name}/${member}`);
    const chosen = [...cases].flatMap(([state, node], index) =>
      stepsOf(node, { ...scope, path, branch: { gate, index, parent: scope.branch, state: { chart, state } } }),
    );
    return [{ name: chart, role: "logic", scope, requires: [pick], results: [], logic() {} }, ...chosen];
  }

  const nodes = [...cases.values()];
  const reads = [...by.reads, ...nodes.flatMap((node) => readsOf(node.requires))];
  const estimates = sharedEstimates(name, cases);
  const locals = [...new Map(nodes.flatMap((node) => traitsOf(node).locals).map((sd) => [sd.name, sd])).values()];
  const lists = nodes.map((node) => ({ nodes: [node] }));
  return nodeOf(name, outline(reads, contentsOf("behaviour", lists)), estimates, expand, { ...NO_TRAITS, locals });
}

function sharedEstimates(name: string, cases: ReadonlyMap<string, AnyNode>): AnySd[] {
  const all = new Map([...cases.values()].flatMap((node) => node.estimates.map((sd) => [sd.name, sd] as const)));
  for (const [key, node] of cases) {
    const own = new Map(node.estimates.map((sd) => [sd.name, primitiveOf(declarationOf(sd).kind)]));
    for (const [sd, shared] of all) {
      if (!own.has(sd)) throw new SdError(unequalEstimates(name, key, sd), { node: name, sd });
      const [mine, theirs] = [own.get(sd), primitiveOf(declarationOf(shared).kind)];
      if (mine && theirs && mine !== theirs) throw new SdError(conflicting(name, sd, node.name), { node: name, sd });
    }
  }
  return [...all.values()];
}
