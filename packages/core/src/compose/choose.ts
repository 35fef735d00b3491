import { primitiveOf } from "../dimension/kind.js";
import { type AnyRead, hasRecipe, type Requirement, readsOf, recipeOf, requirement } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { demand, demandName, demandOptions, isObject } from "../errors/arguments.js";
import { type Conflicting, conflicting, type UncheckedNode } from "../errors/messages.js";
import type { OneOf, Or, Refuse } from "../errors/refuse.js";
import { SdError } from "../errors/sd-error.js";
import type { Reads, Written } from "../model/table.js";
import type { IsVague } from "../model/visible.js";
import { type AnyNode, type Node, nodeOf, stepsOf } from "../node/node.js";
import type { Scope, Step } from "../node/step.js";
import { type MissingCase, missingCase, type UnequalEstimates, unequalEstimates } from "./messages.js";
import { demandNode, outline } from "./outline.js";

/** A lang, dimension or past read whose value, as text, names a case. */
interface Selector {
  readonly "~value": string | number | boolean;
  readonly "~reads": AnyRead;
}

type Cases = Readonly<Record<string, AnyNode>>;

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

type CasesProblem<Name extends string, By extends Selector, C extends Cases> = OneOf<
  Or<MissingCase<Name, Uncovered<By["~value"], C>>, Unequal<Name, C, CaseKey<C>, Written<C[keyof C]>>>
>;

type SharedEstimates<C extends Cases> = Extract<OneOf<C[keyof C]["estimates"]>, readonly AnySd[]>;

/**
 * Runs only the case that the value of `by` names. Every value needs a case (`Missing_case`), and all
 * cases must estimate the same dimensions (`Unequal_estimates`). A case's full name is `name/node`.
 */
export function choose<const Name extends string, By extends Selector, C extends Cases>(spec: {
  readonly name: Name;
  readonly by: By;
  readonly cases: Refuse<CasesProblem<Name, By, C>, C>;
}): Node<Name, [Requirement<"reads", never, By["~reads"] | Reads<C[keyof C]>>], SharedEstimates<C>>;
export function choose(spec: { readonly name: unknown; readonly by: unknown; readonly cases: unknown }): AnyNode {
  demandOptions(spec, "the argument of choose", "name, by, cases");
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
  const reads = [...by.reads, ...[...cases.values()].flatMap((node) => readsOf(node.requires))];

  function expand(scope: Scope): Step[] {
    // The scope is this use's identity, since one `choose` may stand in a model twice.
    const self = { ...scope, path: (member: string) => scope.path(`${name}/${member}`) };
    const pick = requirement<never>("choice", {
      reads: by.reads,
      get(source) {
        const key = String(by.get(source));
        if (!cases.has(key)) source.frame.raise(missingCase(source.name, key), { node: source.name });
        source.frame.choices.set(self, key);
      },
    });
    const picking: Step = { name: scope.path(name), role: "logic", scope, requires: [pick], results: [], logic() {} };
    const chosen = [...cases].flatMap(([key, node]) =>
      stepsOf(node, { ...self, when: (frame) => (scope.when?.(frame) ?? true) && frame.choices.get(self) === key }),
    );
    return [picking, ...chosen];
  }

  return nodeOf(name, outline(reads), sharedEstimates(name, cases), expand);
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
