import { primitiveOf } from "../dimension/kind.js";
import type { Past, PastKind } from "../dimension/past.js";
import { type AnyRead, type Read, readsOf } from "../dimension/requirement.js";
import { type AnyParam, type AnySd, declarationOf, declare, isSd, type Sd } from "../dimension/sd.js";
import { demand, demandName, demandOptions, isObject } from "../errors/arguments.js";
import { type Overwriting, overwriting } from "../errors/messages.js";
import type { OneOf, Or, Refuse } from "../errors/refuse.js";
import { SdError } from "../errors/sd-error.js";
import { repeated, type SharedKey } from "../lang/requires.js";
import { type AnyNode, type Expand, nodeOf, stepsOf, traitsOf } from "../node/node.js";
import type { AsBoolean, CanFail, FinishesOf, LocalsOf, TestsOf } from "../node/traits.js";
import type { CompositeNodeOf } from "../wiring/types/composite-node.js";
import type { InnerNode, InnerNodeOf, InnerNodesOf } from "../wiring/types/inner-nodes.js";
import type { Mentioned } from "../wiring/types/mentioned.js";
import type { Reads, Written } from "../wiring/types/table.js";
import { contentsOfCopy } from "./contents.js";
import { type Misbound, misbound, type Unbindable, unbindable } from "./messages.js";
import { demandNode, outline } from "./outline.js";

type Bindings = Readonly<Record<string, AnySd>>;

/** The dimension that stands for `S` in the copy. */
type Renamed<S extends AnySd, Prefix extends string, Bind extends Bindings> = S extends unknown
  ? S["name"] extends keyof Bind
    ? Bind[S["name"]]
    : S extends AnyParam
      ? S
      : Sd<`${Prefix}${S["name"]}`, S["~value"]>
  : never;

type RenamedRead<Read extends AnyRead, Prefix extends string, Bind extends Bindings> = Read extends {
  "~ago": infer Ago extends number;
  "~kind": infer Kind extends PastKind;
}
  ? Past<Renamed<Read["~sd"], Prefix, Bind>, Ago, Kind>
  : Renamed<Read["~sd"], Prefix, Bind>;

type NewName<Name extends string, Prefix extends string, Bind extends Bindings> = Name extends keyof Bind
  ? Bind[Name]["name"]
  : `${Prefix}${Name}`;

type RenamedInner<I extends InnerNode, Prefix extends string, Bind extends Bindings> = I extends unknown
  ? InnerNodeOf<
      I["path"],
      I["behaviours"],
      NewName<I["reads"], Prefix, Bind>,
      NewName<I["needs"], Prefix, Bind>,
      NewName<I["writes"], Prefix, Bind>
    >
  : never;

type RenamedAll<E extends readonly AnySd[], Prefix extends string, Bind extends Bindings> = {
  [I in keyof E]: Renamed<E[I], Prefix, Bind>;
};

/** The names among `S` that are bound to a dimension whose values do not suit, as the node reads or writes them. */
type Misfits<S extends AnySd, Bind extends Bindings, Use> = S extends unknown
  ? S["name"] extends keyof Bind
    ? (
        Use extends "read"
          ? [Bind[S["name"]]["~value"], S["~value"]]
          : [S["~value"], Bind[S["name"]]["~value"]]
      ) extends [infer From, infer To]
      ? [From] extends [To]
        ? never
        : S["name"]
      : never
    : never
  : never;

type BindProblem<N extends AnyNode, Prefix extends string, Bind extends Bindings> = Or<
  Unbindable<N["name"], OneOf<Exclude<keyof Bind & string, (Reads<N>["~sd"] | Written<N> | LocalsOf<N>)["name"]>>>,
  Or<
    Misbound<
      N["name"],
      OneOf<Misfits<Reads<N>["~sd"], Bind, "read"> | Misfits<Written<N> | LocalsOf<N>, Bind, "write">>
    >,
    Overwriting<N["name"], SharedKey<RenamedAll<N["estimates"], Prefix, Bind>>, N["name"]>
  >
>;

/** What `instance` returns: a {@link Node}. The name shows only where an argument has a type parameter. */
export type InstanceNode<N extends AnyNode, Name extends string, Prefix extends string, Bind extends Bindings> = [
  N,
  Mentioned<N>,
] extends [AnyNode, string]
  ? Copy<N, Name, Prefix, Bind>
  : never;

type Copy<N extends AnyNode, Name extends string, Prefix extends string, Bind extends Bindings> = CompositeNodeOf<
  Name,
  RenamedRead<Reads<N>, Prefix, Bind>,
  RenamedAll<N["estimates"], Prefix, Bind>,
  Renamed<LocalsOf<N>, Prefix, Bind>,
  RenamedInner<InnerNodesOf<N>, Prefix, Bind>,
  RenamedRead<TestsOf<N>, Prefix, Bind>,
  FinishesOf<N>,
  AsBoolean<CanFail<N>>
>;

/**
 * A copy of a node or subsystem that works on other dimensions. `bind` maps the names that it uses to
 * yours; `prefix` goes before all its other dimensions' names, and before its own unless `name` is given.
 */
export function instance<
  N extends AnyNode,
  const Prefix extends string = "",
  Bind extends Bindings = Record<never, never>,
  const Name extends string = `${Prefix}${N["name"]}`,
>(
  node: N,
  options: {
    readonly name?: Name;
    readonly prefix?: Prefix;
    readonly bind?: Refuse<BindProblem<N, Prefix, Bind>, Bind>;
  },
): InstanceNode<N, NoInfer<Name>, NoInfer<Prefix>, NoInfer<Bind>>;
export function instance(node: AnyNode, options: { name?: string; prefix?: string; bind?: unknown }): AnyNode {
  demandNode(node, "the first argument of instance");
  demandOptions(options, "the options of instance", "name, prefix, bind");
  const { prefix = "", bind = {} } = options;
  demand(typeof prefix === "string", "prefix", "text", prefix);
  demand(isObject(bind), "bind", "an object", bind);
  const name = demandName(options.name ?? prefix + node.name, "an instance's name");
  const reads = readsOf(node.requires);
  const { locals, tests, ...ends } = traitsOf(node);
  const bound = demandBindings(bind, node.name, [...node.estimates, ...locals, ...reads.map(({ sd }) => sd)]);

  const prefixed = new Map<AnySd, AnySd>();
  function rename(sd: AnySd): AnySd {
    const renamed =
      bound.get(sd.name) ??
      prefixed.get(sd) ??
      (declarationOf(sd).param ? sd : declare(demandName(prefix + sd.name, "a dimension's name"), declarationOf(sd)));
    prefixed.set(sd, renamed);
    return renamed;
  }

  const estimates = node.estimates.map(rename);
  const twice = repeated([...estimates, ...locals.map(rename)].map((sd) => sd.name));
  if (twice !== undefined) throw new SdError(overwriting(node.name, twice, node.name), { node: node.name, sd: twice });
  const renameRead = (read: Read): Read => ({ ...read, sd: rename(read.sd) });
  const expand: Expand = (scope) =>
    stepsOf(node, {
      ...scope,
      // Every name within begins with the node's own.
      path: (inner) => scope.path(name + inner.slice(node.name.length)),
      rename: (sd) => scope.rename(rename(sd)),
    });
  const traits = { ...ends, locals: locals.map(rename), tests: tests.map(renameRead) };
  const contents = contentsOfCopy(node, (sd) => bound.get(sd)?.name ?? prefix + sd);
  return nodeOf(name, outline(reads.map(renameRead), contents), estimates, expand, traits);
}

function demandBindings(bind: Record<string, unknown>, node: string, used: readonly AnySd[]): Map<string, AnySd> {
  const bound = new Map<string, AnySd>();
  for (const [name, target] of Object.entries(bind)) {
    demand(isSd(target), `the binding of "${name}"`, "a dimension", target);
    const uses = used.filter((sd) => sd.name === name);
    if (uses.length === 0) throw new SdError(unbindable(node, name), { node, sd: name });
    const types = new Set([target, ...uses].flatMap((sd) => primitiveOf(declarationOf(sd).kind) ?? []));
    if (types.size > 1) throw new SdError(misbound(node, name), { node, sd: name });
    bound.set(name, target);
  }
  return bound;
}
