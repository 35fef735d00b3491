// The steps that run once for each member, under names that all members share: `fleet[]/pose`.
import { type Read, type Recipe, requirement } from "../dimension/requirement.js";
import { type AnySd, declarationOf, declare } from "../dimension/sd.js";
import type { View } from "../lang/view.js";
import { branchesWithoutCursor, isPicked } from "../node/branches.js";
import { type AnyNode, stepsOf } from "../node/node.js";
import { type Branch, type Scope, type Step, TOP } from "../node/step.js";
import { MEMBER_TIMELINE, type MemberFrame } from "./member-frame.js";

/** The options of an `instances`, checked. */
export interface Definition {
  readonly name: string;
  readonly of: Recipe;
  readonly key: string;
  readonly item: AnySd;
  readonly run: AnyNode;
  readonly collect: AnySd;
  readonly output: AnySd;
  /** The names of the dimensions that each member has its own of. */
  readonly locals: ReadonlySet<string>;
}

export interface Body {
  readonly steps: readonly Step[];
  readonly item: AnySd;
  readonly collect: AnySd;
  readonly flags: AnySd | undefined;
}

/** A step that gives `sd` the value that `get` finds. */
const stepGiving = (
  name: string,
  scope: Scope,
  sd: AnySd,
  get: (frame: MemberFrame) => unknown,
  reads: readonly Read[] = [],
): Step => ({
  name,
  role: "logic",
  scope,
  requires: [requirement("value", { reads, get: ({ frame }: View) => get(frame as MemberFrame) })],
  results: [{ key: "value", sd }],
  logic: ({ value }) => ({ value }),
});

export function bodyOf({ name, of, item, run, collect, locals }: Definition, outer: Scope): Body {
  const path = outer.path(`${name}[]`);
  const renamed = new Map<AnySd, AnySd>();
  function rename(sd: AnySd): AnySd {
    if (!locals.has(sd.name)) return outer.rename(sd);
    const local = renamed.get(sd) ?? declare(`${path}/${sd.name}`, declarationOf(sd));
    renamed.set(sd, local);
    return local;
  }
  const scope: Scope = {
    ...outer,
    path: (inner) => `${path}/${inner}`,
    rename,
    timeline: MEMBER_TIMELINE,
    offset: 0,
    branch: undefined,
    shared: undefined,
    ownerOf: undefined,
  };
  const direct = { ...scope, rename: TOP.rename };
  const list = of.reads.map((read) => ({ ...read, sd: outer.rename(read.sd) }));
  const steps = [stepGiving(path, direct, rename(item), ({ items, row }) => items[row], list), ...stepsOf(run, scope)];
  const branches = branchesWithoutCursor(steps);
  const flags = branches[0] && declare(`~${path}`, { kind: String, internal: "logged" });
  if (flags) steps.push(stepGiving(path, direct, flags, (frame) => branchFlags(branches, frame)));
  return { steps, item: rename(item), collect: rename(collect), flags };
}

/** A "1" for each of `branches` that has been picked, and a "0" for each other. */
function branchFlags(branches: readonly Branch[], frame: MemberFrame): string {
  let text = "";
  for (const branch of branches) text += isPicked(branch, frame) ? "1" : "0";
  return text;
}
