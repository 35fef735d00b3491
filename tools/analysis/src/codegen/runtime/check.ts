// The `check` of a generated module, which embeds this file and what it uses of its imports.
import { primitiveOf } from "../../../../../packages/core/src/dimension/kind.js";
import { describe, isObject } from "../../../../../packages/core/src/errors/arguments.js";
import { type Inside, withInnerNodes } from "../../../../../packages/core/src/wiring/inner-nodes.js";
import { type Finding, findProblems } from "../../../../../packages/core/src/wiring/rules.js";

/** One fault in a list of nodes. */
export interface Problem {
  readonly code:
    | "Premature_sd_req"
    | "Conditional_sd_req"
    | "Never_written_req"
    | "Overwriting_sd_estimate"
    | "Conflicting_sd_type"
    | "Duplicate_node"
    | "Unknown_state"
    | "Unreachable_state"
    | "Endless_step"
    | "Unhandled_failure"
    | "Missing_case"
    | "Unequal_estimates"
    | "Invalid_value"
    | "Unknown_node"
    | "Ambiguous_node"
    | "Mismatched_node"
    | "Invalid_argument";
  /** The name of the entry of the list that is at fault. */
  readonly node: string;
  /** The dimension's name, unless the fault concerns none. */
  readonly sd: string | undefined;
  readonly message: string;
  /** Where the node to change is declared, from the folder of the file that this was generated from. An unknown node has none. */
  readonly file: string | undefined;
  readonly line: number | undefined;
}

export interface Use {
  readonly sd: string;
  /** The name of a `ValueType`, or "" if it is not known. */
  readonly type: string;
  /** Of an estimate: whether only some of the node's states or steps make it. */
  readonly local?: boolean;
}

export interface ReadUse extends Use {
  readonly now: boolean;
  /** The most ticks back that it looks, if the type says. */
  readonly depth?: number;
}

export interface Declared {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
  readonly reads: readonly ReadUse[];
  readonly estimates: readonly Use[];
  /** Of a node object: whether it is made of others. */
  readonly isComposite?: boolean;
  /** What is wrong within it, such as an exit to no state. */
  readonly faults?: readonly OwnFault[];
  /** The nodes within it, under their full names. */
  readonly inside?: Inside<this>;
}

export interface OwnFault {
  readonly message: string;
  readonly node: string;
  readonly sd?: string;
  readonly file: string;
  readonly line: number;
}

export interface ValueType {
  readonly name: string;
  /** Which of the kinds `Number`, `Boolean` and `String` could have this type. */
  readonly kinds: readonly string[];
  /** The types that the compiler does not let a node read it as. */
  readonly misfits: readonly string[];
}

/** All that the types say. */
export interface Catalogue {
  readonly source: string;
  readonly nodes: readonly Declared[];
  readonly types: readonly ValueType[];
}

type ValueTypes = ReadonlyMap<string, ValueType>;

interface RealSd {
  readonly name: string;
  readonly "~declared": { readonly kind: unknown; readonly param?: unknown };
}

interface RealNode {
  readonly name: string;
  readonly requires: readonly {
    readonly key: string;
    readonly "~recipe": { readonly reads: { sd: RealSd; ago: number; now: boolean }[] };
  }[];
  readonly estimates: readonly RealSd[];
  readonly "~traits"?: { readonly locals: readonly RealSd[] };
}

/** What a node object really declares, or `undefined` for any other value. */
function inspect(value: unknown): Declared | undefined {
  const use = (sd: RealSd): Use => ({ sd: sd.name, type: primitiveOf(sd["~declared"].kind) ?? "" });
  if (!isObject(value)) return undefined;
  try {
    const { name, requires, estimates, "~traits": traits } = value as unknown as RealNode;
    const reads = requires.flatMap((entry) => entry["~recipe"].reads).filter(({ sd }) => !sd["~declared"].param);
    if (typeof name !== "string") return undefined;
    return {
      name,
      isComposite: requires[0]?.key === "reads",
      reads: reads.map(({ sd, ago, now }) => ({ ...use(sd), now, depth: ago })),
      estimates: [...estimates.map(use), ...(traits?.locals ?? []).map((sd) => ({ ...use(sd), local: true }))],
    };
  } catch {
    return undefined;
  }
}

function isSameRead(real: ReadUse, typed: ReadUse): boolean {
  if (real.sd !== typed.sd) return false;
  if (typed.depth === undefined) return typed.now || !real.now || real.depth === 0;
  return real.depth === typed.depth && real.now === typed.now;
}

/** Those of `typed` that `real` may be. */
function typedAs(real: Use, typed: readonly Use[], types: ValueTypes): Use[] {
  return typed.filter(({ sd, type }) => sd === real.sd && (!real.type || types.get(type)?.kinds.includes(real.type)));
}

/** Each dimension that a node object treats otherwise than its type says, and how. */
function differences(real: Declared, typed: Declared, types: ValueTypes): Map<string, string> {
  const found = new Map<string, string>();
  const has = (uses: readonly Use[], name: string): boolean => uses.some(({ sd }) => sd === name);
  const note = (sd: string, how: string): unknown => found.has(sd) || found.set(sd, how);
  for (const { sd } of real.estimates) if (!has(typed.estimates, sd)) note(sd, `estimates "${sd}"`);
  for (const { sd } of typed.estimates) if (!has(real.estimates, sd)) note(sd, `does not estimate "${sd}"`);
  for (const { sd, local } of real.estimates) {
    if (typed.estimates.some((use) => use.sd === sd && use.local !== local))
      note(sd, `estimates "${sd}" in ${local ? "only some" : "all"} of its states`);
  }
  // The type of a composite node does not show that a `Hold` reads the tick before.
  const isHeld = ({ sd, now, depth }: ReadUse): boolean =>
    real.isComposite === true && !now && depth === 1 && has(real.estimates, sd);
  const reads = real.reads.filter((read) => !isHeld(read));
  for (const read of reads) {
    const when = read.depth ? `at depth ${read.depth}` : "this tick";
    if (!typed.reads.some((other) => isSameRead(read, other))) note(read.sd, `requires "${read.sd}" ${when}`);
  }
  for (const { sd, now, depth } of typed.reads) {
    // A subsystem keeps to itself what it reads of its own dimensions within a tick.
    const isInternal = !now && !depth && has(typed.estimates, sd);
    if (!isInternal && !has(real.reads, sd)) note(sd, `does not require "${sd}"`);
  }
  for (const side of ["estimates", "reads"] as const) {
    for (const use of side === "reads" ? reads : real.estimates)
      if (!typedAs(use, typed[side], types)[0]) note(use.sd, `has "${use.sd}" as a ${use.type}`);
  }
  return found;
}

/** A node object's real wiring, with the types that only the compiler knows. */
function withTypes(real: Declared, typed: Declared, types: ValueTypes): Declared {
  const reads = real.reads.flatMap((read) => {
    const uses = typedAs(read, typed.reads, types);
    return uses[0] ? uses.map(({ type }) => ({ ...read, type })) : read;
  });
  return {
    ...typed,
    reads,
    estimates: real.estimates.map((use) => ({ ...use, type: (typedAs(use, typed.estimates, types)[0] ?? use).type })),
  };
}

function problem(message: string, node: string, sd?: string, where?: Pick<Declared, "file" | "line">): Problem {
  const code = message.slice(0, message.indexOf(":")) as Finding["code"];
  return { code, node, sd, message, file: where?.file, line: where?.line };
}

const notA = (what: string, expected: string, value: unknown): Problem =>
  problem(`Invalid_argument: ${what} must be ${expected}, but is ${describe(value)}.`, what);

function unknownNode(name: string, { source, nodes }: Catalogue): Problem {
  const known = [...new Set(nodes.map((node) => node.name))].slice(0, 13).map((other, i) => (i < 12 ? other : "..."));
  const fix = `Use one of ${known.join(", ")}, or export it and run sd-logic gen again.`;
  return problem(`Unknown_node: ${source} exports no node named "${name}". ${fix}`, name);
}

function ambiguousNode(name: string, candidates: readonly Declared[]): Problem {
  const places = candidates.map(({ file, line }) => `${file}:${line}`).join(" and ");
  return problem(
    `Ambiguous_node: different nodes are named ${name}, at ${places}. Rename one.`,
    name,
    undefined,
    candidates[0],
  );
}

function mismatchedNode(typed: Declared, sd: string, how: string): Problem {
  const fix = "Remove the cast that hides it, or run sd-logic gen again.";
  return problem(`Mismatched_node: unlike its type, ${typed.name} ${how}. ${fix}`, typed.name, sd, typed);
}

/** What to check a name or a node object as, given the nodes declared with that name, and why that is in doubt. */
function identify(real: Declared | undefined, named: readonly Declared[], types: ValueTypes): [Declared, Problem[]] {
  const matching = real ? named.filter((typed) => differences(real, typed, types).size === 0) : named;
  const typed = (matching[0] ?? named[0]) as Declared;
  const doubts = matching.length > 1 ? [ambiguousNode(typed.name, matching)] : [];
  if (!real) return [typed, doubts];
  for (const [sd, how] of differences(real, typed, types)) doubts.push(mismatchedNode(typed, sd, how));
  return [withTypes(real, typed, types), doubts];
}

export function checkAgainst(catalogue: Catalogue, entries: readonly unknown[]): Problem[] {
  if (!Array.isArray(entries)) return [notA("nodes", "an array", entries)];
  const types = new Map(catalogue.types.map((type) => [type.name, type]));
  const byName = new Map<string, Declared[]>();
  for (const node of catalogue.nodes) byName.set(node.name, [...(byName.get(node.name) ?? []), node]);

  const problems: Problem[] = [];
  const nodes: Declared[] = [];
  for (const [i, entry] of entries.entries()) {
    const real = inspect(entry);
    const name = typeof entry === "string" ? entry : real?.name;
    const named = name === undefined ? undefined : byName.get(name);
    if (named) {
      const [node, doubts] = identify(real, named, types);
      nodes.push(node);
      problems.push(
        ...doubts,
        ...(node.faults ?? []).map((fault) => problem(fault.message, fault.node, fault.sd, fault)),
      );
      continue;
    }
    problems.push(name === undefined ? notA(`nodes[${i}]`, "a node or its name", entry) : unknownNode(name, catalogue));
    if (real) nodes.push(real);
  }
  const fits = (written: string, read: string): boolean => !types.get(written)?.misfits.includes(read);
  // A node that misreads a local of its own seems to need it from outside too.
  const findings = findProblems(nodes, fits).filter(
    ({ code, at, other, sd }) =>
      !(at === other && nodes[at]?.faults?.some((fault) => fault.sd === sd && fault.message.startsWith(code))),
  );
  return [
    ...problems,
    ...findings.map((finding) => {
      const { message, at, sd, guilty, holder, borders } = withInnerNodes(finding, nodes, fits);
      const isInner = guilty !== nodes[at] || holder !== nodes[finding.other ?? -1] || at === finding.other;
      return problem(message, nodes[at]?.name ?? "", sd, borders?.[0] ?? (isInner && holder ? holder : guilty));
    }),
  ];
}
