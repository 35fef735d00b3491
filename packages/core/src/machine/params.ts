// A machine's side of parameters. Each one brings the rest, from param/, so a bundle holds that only if it has any.
import type { RefusedMark } from "../dimension/refused-mark.js";
import { readsOf } from "../dimension/requirement.js";
import { type AnyParam, type AnySd, declarationOf, type Setting } from "../dimension/sd.js";
import { demand, describe, isObject } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { Step } from "../node/step.js";
import type { Nodes, Reads } from "../wiring/types/table.js";
import type { IfVisible } from "../wiring/types/visible.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";

/** Values of parameters, by name. */
export type Params = Readonly<Record<string, number | boolean | string | undefined>>;

/** Values for the parameters that the model `M` reads. Where the types cannot see those, the run time checks them. */
export type ParamsOf<M> = IfVisible<ReadBy<M>["name"], ValuesFor<Extract<ReadBy<M>, AnyParam>>, Params>;

type ReadBy<M> = M extends { readonly nodes: infer L extends Nodes } ? Reads<L[number]>["~sd"] : AnySd;

type ValuesFor<S extends AnySd> = [S] extends [never]
  ? Readonly<Record<string, undefined>>
  : RefusedMark extends S
    ? Params
    : { readonly [P in S as P["name"]]?: P["~value"] | undefined };

export interface Tunable extends Setting {
  /** `steps`, after the inputs that give the parameters `used`. */
  supply(used: readonly AnySd[], steps: readonly Step[]): Step[];
  /** Throws unless `value` suits the one of `all` that is called `name`. */
  check(all: ReadonlyMap<string, AnySd>, name: string, value: unknown): void;
}

const tunableOf = (sd: AnySd | undefined): Tunable | undefined =>
  sd && (declarationOf(sd).param as Tunable | undefined);

export function withParams(steps: Step[]): Step[] {
  const used = steps
    .flatMap(({ requires, results, scope }) => [
      ...readsOf(requires).map(({ sd }) => scope.rename(sd)),
      ...results.map(({ sd }) => sd),
    ])
    .filter(tunableOf);
  return tunableOf(used[0])?.supply(used, steps) ?? steps;
}

export const paramsOf = ({ columns }: Plan): Map<string, AnySd> =>
  new Map([...columns].flatMap(([name, { sd }]) => (tunableOf(sd) ? [[name, sd]] : [])));

/** The entries of `values` that are not `undefined`. It throws `Invalid_argument` for a wrong name, type or range. */
export function checkParams(plan: Plan, values: unknown): [string, unknown][] {
  demand(isObject(values) && !Array.isArray(values), "params", "an object", values);
  const all = paramsOf(plan);
  const tunable = tunableOf([...all.values()][0]);
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!tunable) throw new SdError(`Invalid_argument: the model has no parameter ${describe(name)}, nor any other.`);
    tunable.check(all, name, value);
  }
  return given;
}

/** Sets all of `values` for the next tick, or none. */
export function setParams(engine: Engine, values: unknown): void {
  for (const [name, value] of checkParams(engine.plan, values)) engine.params.set(name, value);
}
