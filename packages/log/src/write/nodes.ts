// A plan's steps as the nodes of a log's header.
import {
  type Branch,
  encodeValue,
  type Json,
  type Members,
  type Monitor,
  type Plan,
  type Read,
  readsOf,
  readsWholeHistory,
  type Step,
  savedForm,
} from "@sd-logic/core/internal";
import type { LoggedMembers, LoggedNode, LoggedRead } from "../format/header.js";
import { BranchFlags } from "./branch-flags.js";

/** The longest fallback that a header holds, as JSON. */
const MAX_FALLBACK = 1000;

const withinOf = (branch: Branch | undefined): NonNullable<LoggedNode["within"]> =>
  branch ? [...withinOf(branch.parent), ...(branch.state ? [branch.state] : [])] : [];

/** A fallback is logged only to be shown, so one that is too big or cannot be saved is left out. */
function fallbackValue({ sd, fallback }: Read): Json | undefined {
  if (fallback?.fallback !== "V" && fallback?.fallback !== "SafeLast") return undefined;
  try {
    const value = encodeValue(savedForm(sd, fallback.value, 0), sd.name, 0);
    return JSON.stringify(value).length <= MAX_FALLBACK ? value : undefined;
  } catch {
    return undefined;
  }
}

const loggedReads = ({ requires, scope }: Step): LoggedRead[] =>
  readsOf(requires).map((read) => ({
    sd: scope.rename(read.sd).name,
    ago: read.ago * scope.stride,
    now: read.now,
    fallback: read.fallback?.fallback ?? (read.now ? undefined : "History"),
    value: fallbackValue(read),
    lang: read.lang,
    carried: read.carried,
  }));

/** Leaves out the names of dimensions that no tick holds. */
const loggedMonitor = ({ judged, premises, ...logged }: Monitor): LoggedNode["monitor"] => logged;

/** By behaviour, the dimensions whose history begins anew with its states. */
function localsOf(steps: readonly Step[]): Map<string | undefined, Set<string>> {
  const charts = new Set(steps.flatMap(({ name, chart }) => (chart ? name : [])));
  const owners = new Map<unknown, string | undefined>();
  const locals = new Map<string | undefined, Set<string>>();
  for (const { role, scope, results } of steps) {
    if (role === "hold" || !scope.timeline) continue;
    owners.set(scope.timeline, withinOf(scope.branch).findLast(({ chart }) => charts.has(chart))?.chart);
    for (const { sd } of results) {
      const owner = owners.get(scope.ownerOf?.(sd));
      locals.set(owner, (locals.get(owner) ?? new Set<string>()).add(sd.name));
    }
  }
  return locals;
}

const loggedMembers = ({ steps, withSteps, ...names }: Members): LoggedMembers => ({
  ...names,
  nodes: nodesOf({ steps: steps.filter(({ results }) => results[0]?.sd.name !== (names.flags ?? "")) }),
});

/** The plan's nodes. One that stands in several cases of a `choose` is listed once. */
export function nodesOf(plan: Pick<Plan, "steps">): LoggedNode[] {
  const nodes = new Map<string, LoggedNode>();
  const branchFlags = new BranchFlags(plan);
  const locals = localsOf(plan.steps);
  for (const step of plan.steps) {
    const { name, role, origin, chart, monitor, vary, members, scope, results } = step;
    if (role === "hold") continue;
    const twin = nodes.get(name);
    const own = loggedReads(step);
    const distinct = new Map([...(twin?.reads ?? []), ...own].map((read) => [JSON.stringify(read), read]));
    const positions = new Map(Array.from(distinct.keys(), (key, position) => [key, position]));
    const within = withinOf(scope.branch);
    const flags = branchFlags.of(step);
    // The steps of one behaviour or task share a place.
    const same = twin?.places?.find(({ ran }) => ran === flags?.ran);
    const reads = new Set([
      ...(same?.reads ?? []),
      ...own.map((read) => positions.get(JSON.stringify(read)) as number),
    ]);
    const place = flags && { ...flags, every: scope.stride, within, reads: [...reads] };
    nodes.set(name, {
      name,
      role: twin?.role === "input" ? twin.role : role,
      every: Math.min(scope.stride, twin?.every ?? Infinity),
      reads: [...distinct.values()],
      readsAll: twin?.readsAll ?? (readsWholeHistory(step.requires) || undefined),
      estimates: [...new Set([...(twin?.estimates ?? []), ...results.map(({ sd }) => sd.name)])],
      origin: twin?.origin ?? origin,
      chart: twin?.chart ?? chart,
      monitor: twin?.monitor ?? (monitor && loggedMonitor(monitor)),
      vary: vary && { ...vary, options: vary.options?.length },
      members: twin?.members ?? (members && loggedMembers(members)),
      within: twin?.within ?? (within.length > 0 ? within : undefined),
      locals: locals.has(name) ? [...(locals.get(name) ?? [])] : undefined,
      places: place && [...(twin?.places ?? []).filter((other) => other !== same), place],
    });
  }
  return [...nodes.values()];
}
