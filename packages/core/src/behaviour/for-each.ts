import { demandNode } from "../compose/outline.js";
import { typed } from "../dimension/kind.js";
import { hasRecipe, recipeOf, requirement } from "../dimension/requirement.js";
import { type AnySd, type Declaration, declarationOf, declare, isSd, sd } from "../dimension/sd.js";
import { demand, demandName, demandOptions, describe } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { Frame } from "../lang/frame.js";
import { perFrame } from "../lang/per-frame.js";
import type { View } from "../lang/view.js";
import { type AnyNode, nodeOf } from "../node/node.js";
import { type Step, TOP } from "../node/step.js";
import type { Counter, State, Test } from "./definition.js";
import { both, doneTest, labelOf } from "./exits.js";
import { endlessItem } from "./messages.js";
import type { StateTimeline } from "./state-timeline.js";
import { canSucceed, checkStep, type Fields, stateOf, stepped } from "./steps.js";
import type { CheckedBody, CheckedItems, ForEachNode, ItemNode } from "./types/for-each.js";
import type { CheckedItem } from "./types/lists.js";
import type { Otherwise } from "./types/otherwise.js";
import type { Source } from "./types/sources.js";

type List = readonly unknown[];

const ITEM = "item";

/** Where an empty list spends its one tick. */
const EMPTY: State = {
  name: "empty",
  nodes: [],
  exits: [{ label: "no items", reads: [], holds: () => true, to: undefined }],
};

const itemsLeft: Test = {
  label: "with items left",
  reads: [],
  holds: (_, { cursor: { index = 0, count = 0 } }) => index + 1 < count,
};

/** The list is saved through the codec of its items, or else through that of the dimension that it was read from. */
function listCodec(of: object, item: AnySd): Declaration["codec"] {
  const { codec } = declarationOf(item);
  const { form } = recipeOf(of);
  if (!codec) return form?.is === "value" ? declarationOf(form.sd).codec : undefined;
  return {
    encode: (list) => (list as List).map((value) => codec.encode(value)),
    decode: (list) => (list as List).map((data) => codec.decode(data)),
  };
}

/** The node that estimates `item`, and keeps the list in an internal dimension. `entry` has the list on the first tick. */
function itemNode(of: object, item: AnySd, entry: (frame: Frame) => { list: List }): AnyNode {
  const name = "current item";
  return nodeOf(name, [], [item], (scope): Step[] => {
    const timeline = scope.timeline as StateTimeline;
    const current = scope.rename(item);
    const items = declare(`~${timeline.path}~items`, {
      kind: typed(),
      codec: listCodec(of, current),
      internal: "unlogged",
    });
    function get({ frame, stride }: View): { list: List; item: unknown } {
      const { index = 0, readAt } = timeline.visit(frame).cursor;
      const list = readAt === frame.tick ? entry(frame).list : (timeline.findOutside(frame, items, stride) as List);
      return { list, item: list[index] };
    }
    // Conditions read the item from the tick before, so that much of it must be kept.
    const reads = [items, current].map((sd) => ({ sd, ago: 1, now: false }));
    return [
      {
        name: scope.path(name),
        role: "logic",
        scope: { ...scope, rename: TOP.rename },
        requires: [requirement("values", { reads, get })],
        results: [
          { key: "list", sd: items },
          { key: "item", sd: current },
        ],
        logic: ({ values }) => values,
      },
    ];
  });
}

/**
 * Enters `run` afresh for each item of the list `of`, which it reads once, on entry. `item` holds the current one. It
 * fails when `run` does. It estimates `NAME/index`, which counts from 0, and `NAME/done`, and `NAME/failed` if it can fail.
 */
export function forEach<
  const Name extends string,
  Of extends Source<unknown>,
  Item extends AnySd,
  Run extends AnyNode,
  Shared extends string = never,
>(spec: {
  readonly name: Name;
  /** A dimension, a past read or a lang that gives the list. */
  readonly of: CheckedItems<Name, Of, Item, Run, Shared>;
  /** The dimension in which `run` finds the current item. It has the type of the list's elements. */
  readonly item: CheckedItem<Name, Of, Item>;
  readonly run: CheckedBody<Name, Item, Run, Shared>;
  /** By dimension name: the value on ticks when nothing in it estimates it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Otherwise<Name, ItemNode<Item> | Run, Shared> | undefined;
}): ForEachNode<Name, Of, Item, Run, Shared>;
export function forEach(spec: Fields): AnyNode {
  demandOptions(spec, "the argument of forEach", "name, of, item, run, otherwise");
  const name = demandName(spec.name, "the name given to forEach");
  const { of } = spec;
  const item = spec.item as AnySd;
  demand(hasRecipe(of), `${name}'s of`, "a dimension, a past read or a lang that gives an array", of);
  demand(isSd(item) && !declarationOf(item).param, `${name}'s item`, "a dimension", item);
  const run = demandNode(spec.run, `the run of ${name}`);
  const step = checkStep(ITEM, name, { run });
  if (!canSucceed(step)) throw new SdError(endlessItem(name, run.name), { node: name });

  const recipe = recipeOf(of);
  const entry = perFrame((): { list: List } => ({ list: [] }));
  const counter: Counter = {
    first(source) {
      const { frame } = source;
      const list = recipe.get(source);
      if (!Array.isArray(list))
        return frame.raise(`Invalid_value: ${name}'s of gives ${describe(list)}. Give an array.`, {
          node: source.name,
        });
      entry(frame).list = frame.protect([...list]) as List;
      return { at: list.length > 0 ? ITEM : EMPTY.name, index: 0, count: list.length, readAt: frame.tick };
    },
    next: ({ index = 0, count = 0, readAt = 0 }, again) => ({ index: again ? index + 1 : index, count, readAt }),
  };
  const exits = stateOf(step).exits.flatMap((exit) =>
    exit.fails ? [exit] : [{ ...both(doneTest(), itemsLeft), to: ITEM }, exit],
  );
  return stepped(
    {
      kind: "forEach",
      name,
      states: [{ name: ITEM, nodes: [itemNode(of, item, entry), run], exits }, EMPTY],
      otherwise: spec.otherwise,
      counter,
      list: { label: labelOf(of), reads: recipe.reads, item },
    },
    { sd: sd(`${name}/index`, Number), of: ({ index }) => index },
  );
}
