import type { CheckedItem, CheckedList } from "../behaviour/types/lists.js";
import { contentsOf } from "../compose/contents.js";
import { demandNode, outline } from "../compose/outline.js";
import { hasRecipe, readsOf, recipeOf } from "../dimension/requirement.js";
import { type AnySd, declarationOf, isSd } from "../dimension/sd.js";
import { demand, demandName, demandOptions } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { type AnyNode, nodeOf, stepsOf, traitsOf } from "../node/node.js";
import { TOP } from "../node/step.js";
import { problemsOf, refuse, wiringOf } from "../wiring/check.js";
import type { Definition } from "./body.js";
import { expand } from "./expand.js";
import { notCollectable } from "./messages.js";
import type { AnySource, CheckedCollect, CheckedKey, CheckedOutput, CheckedRun, InstancesNode } from "./types.js";

function demandDimension(value: unknown, what: string): AnySd {
  demand(isSd(value) && !declarationOf(value).param, what, "a dimension", value);
  return value;
}

/** Members come and go, and nothing that touches the world could follow them. */
function demandPure({ name, run }: Definition): void {
  const step = stepsOf(run, TOP).find(({ role, members }) => role === "input" || role === "output" || members);
  if (!step) return;
  const what = step.members ? "an instances" : step.origin ? `a ${step.origin}` : `an ${step.role}`;
  throw new SdError(
    `Invalid_argument: ${name} cannot run ${step.name}, which is ${what}. Put it outside ${name}, and pass its values through the items or the output.`,
    { node: name },
  );
}

/** Checks the body as a model is checked, but for what it reads from outside. */
function demandWired({ name, item, run, collect, locals }: Definition): void {
  if (!locals.has(collect.name))
    throw new SdError(notCollectable(name, collect.name, run.name), { node: name, sd: collect.name });
  const nodes = [
    { name: `${name}[]`, requires: [], estimates: [item] },
    run,
    { name, requires: [collect], estimates: [] },
  ];
  const problems = problemsOf(nodes.map(wiringOf));
  refuse(problems.filter(({ code }) => code !== "Never_written_req" && code !== "Duplicate_node"));
}

/**
 * Runs `run` once on each tick for each item of the list `of`. All that it estimates is its member's own, and it may
 * read any dimension from outside. It can hold no input, output, task or `instances`.
 */
export function instances<
  const Name extends string,
  Of extends AnySource,
  const Key extends string,
  Item extends AnySd,
  Run extends AnyNode,
  Collect extends AnySd,
  Output extends AnySd,
>(spec: {
  readonly name: Name;
  /** A dimension, a past read or a lang that gives the list. */
  readonly of: CheckedList<Name, Of>;
  /** The field of an item that tells its member. A new key starts afresh, and one that leaves the list is forgotten. */
  readonly key: CheckedKey<Name, Of, Key>;
  /** The dimension in which `run` finds its member's item. */
  readonly item: CheckedItem<Name, Of, Item>;
  readonly run: CheckedRun<Name, Item, Run>;
  /** The dimension of each member's that goes into `output`. */
  readonly collect: CheckedCollect<Name, Item, Run, Collect>;
  /** The list of each member's `collect`, in the order of the items. A member sees the others through its past. */
  readonly output: CheckedOutput<Name, Collect, Output>;
}): InstancesNode<Name, Of, Item, Run, Output>;
export function instances(spec: Readonly<Record<string, unknown>>): AnyNode {
  demandOptions(spec, "the argument of instances", "name, of, key, item, run, collect, output");
  const name = demandName(spec.name, "the name given to instances");
  demand(hasRecipe(spec.of), `${name}'s of`, "a dimension, a past read or a lang that gives an array", spec.of);
  const run = demandNode(spec.run, `the run of ${name}`);
  const item = demandDimension(spec.item, `${name}'s item`);
  const definition: Definition = {
    name,
    of: recipeOf(spec.of),
    key: demandName(spec.key, `${name}'s key`),
    item,
    run,
    collect: demandDimension(spec.collect, `${name}'s collect`),
    output: demandDimension(spec.output, `${name}'s output`),
    locals: new Set([item, ...run.estimates, ...traitsOf(run).locals].map((sd) => sd.name)),
  };
  demandPure(definition);
  demandWired(definition);
  const reads = [...definition.of.reads, ...readsOf(run.requires).filter(({ sd }) => !definition.locals.has(sd.name))];
  const contents = contentsOf("behaviour", [{ nodes: [run] }]);
  const inside: typeof contents.inside = (path, rename) => contents.inside(`${path}[]`, rename);
  const shown: typeof contents = { ...contents, inside };
  return nodeOf(name, outline(reads, shown), [definition.output], (scope) => expand(definition, scope));
}
