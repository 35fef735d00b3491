// The rules see a subsystem or a behaviour as one node. This finds the nodes within it that a finding is really about.
// Generated checkers embed this file, as they do rules.ts.
import { conditional, conflicting, cycle, neverWritten, overwriting } from "../errors/messages.js";
import { type Finding, findProblems, memberList, type Wiring } from "./rules.js";

/** A node under its full name, with its dimensions as the list that is being checked knows them. */
export interface NestedNode<Type> extends Wiring<Type> {
  readonly inside?: Inside<this> | undefined;
}

export interface Inside<M> {
  readonly kind: "subsystem" | "behaviour";
  /** The lists of nodes that run together: a subsystem has one, and a behaviour has one for each state. */
  readonly lists: readonly (readonly M[])[];
}

/** A finding whose message names the innermost nodes. */
export interface InnerFinding<M> extends Finding {
  /** The node within `at` that makes the read, or the second estimate. */
  readonly guilty: M;
  /** The node within `other` that estimates the dimension. */
  readonly writer?: M;
  /** The behaviour whose `otherwise` lacks the dimension. */
  readonly holder?: M;
  /** The subsystems without whose borders there would be no cycle. */
  readonly borders?: readonly M[];
}

/** `node`, and each node within it down to one whose read is seen outside and `matches`. */
function pathToReader<Type, M extends NestedNode<Type>>(node: M, matches: (read: M["reads"][number]) => boolean): M[] {
  for (const list of node.inside?.lists ?? []) {
    const isSupplied = (name: string): boolean =>
      list.some(({ estimates }) => estimates.some(({ sd, local }) => sd === name && !local));
    const reader = list.find(({ reads }) => reads.some((read) => matches(read) && !isSupplied(read.sd)));
    if (reader) return [node, ...pathToReader(reader, matches)];
  }
  return [node];
}

/** `node`, and each node within it down to one that estimates `name`. It keeps to the path `near` while it can. */
function pathToWriter<Type, M extends NestedNode<Type>>(node: M, name: string, near: readonly M[] = []): M[] {
  const writers = (node.inside?.lists.flat() ?? []).filter(({ estimates }) => estimates.some(({ sd }) => sd === name));
  const writer = writers.find((member) => near.includes(member)) ?? writers[0];
  return writer ? [node, ...pathToWriter(writer, name, near)] : [node];
}

/** The nodes that would stand in the list if `node` were no subsystem, nor any within it. */
// Generated checkers hold this file, and are ES2020, which has no `at`.
const last = <T>(list: readonly T[]): T | undefined => list[list.length - 1];

const ungrouped = <Type, M extends NestedNode<Type>>(node: M): M[] =>
  node.inside?.kind === "subsystem" ? node.inside.lists.flat().flatMap((member) => ungrouped(member)) : [node];

/** The cycle that a read of `name` by `reader` is still in once the subsystems `split` are gone, and that read's node. */
function cycleWithout<Type, M extends NestedNode<Type>>(
  members: readonly M[],
  split: readonly M[],
  reader: M,
  name: string,
): { reader: M; names: string[] } | undefined {
  const nodes = members.flatMap((member) => (split.includes(member) ? ungrouped(member) : member));
  const readers = [reader, ...ungrouped(reader)];
  const found = findProblems(nodes, () => true).find(
    (finding) => finding.cycle && finding.sd === name && readers.includes(nodes[finding.at] as M),
  );
  return found?.cycle && { reader: nodes[found.at] as M, names: found.cycle.map((at) => (nodes[at] as M).name) };
}

function cycleFinding<Type, M extends NestedNode<Type>>(
  finding: Finding,
  nodes: readonly M[],
  writer: M,
): InnerFinding<M> {
  const { sd: name = "", at } = finding;
  const members = (finding.cycle ?? []).map((position) => nodes[position] as M);
  const subsystems = members.filter(({ inside }) => inside?.kind === "subsystem");
  const listed = nodes[at] as M;
  const real = subsystems.length > 0 ? cycleWithout(members, subsystems, listed, name) : undefined;
  const guilty = last(pathToReader(real?.reader ?? listed, ({ sd, now }) => now && sd === name)) as M;
  const names = memberList(real?.names ?? members.map((member) => member.name));
  if (real || subsystems.length === 0) return { ...finding, guilty, writer, message: cycle(guilty.name, name, names) };
  const enough = subsystems.find((subsystem) => !cycleWithout(members, [subsystem], listed, name));
  const borders = enough ? [enough] : subsystems;
  const which = memberList(borders.map((border) => border.name));
  const message = `Premature_sd_req: ${guilty.name} requires "${name}" before ${writer.name} estimates it, in a cycle (${names}) that exists only because a subsystem runs as one. Split ${which}, or move the rest of the cycle into it.`;
  return { ...finding, guilty, writer, borders, message };
}

/** Rewrites a finding of `findProblems(nodes, fits)`. Its message stays the same if it concerns only plain nodes. */
export function withInnerNodes<Type, M extends NestedNode<Type>>(
  finding: Finding,
  nodes: readonly M[],
  fits: (written: Type, read: Type) => boolean,
): InnerFinding<M> {
  const { code, sd: name } = finding;
  const [listed, other] = [nodes[finding.at] as M, nodes[finding.other ?? -1]];
  if (name === undefined) return { ...finding, guilty: listed };
  const written = other?.estimates.find(({ sd }) => sd === name);
  const isGuilty = ({ sd, now, type }: M["reads"][number]): boolean =>
    sd === name &&
    (now || code !== "Premature_sd_req") &&
    (code !== "Conflicting_sd_type" || !fits(written?.type as Type, type));
  const toGuilty = code === "Overwriting_sd_estimate" ? pathToWriter(listed, name) : pathToReader(listed, isGuilty);
  const guilty = last(toGuilty) as M;
  if (!other) return { ...finding, guilty, message: neverWritten(guilty.name, name) };

  const toWriter = pathToWriter(other, name, toGuilty);
  const writer = last(toWriter) as M;
  const saying = (message: string): InnerFinding<M> => ({ ...finding, guilty, writer, message });
  if (code === "Overwriting_sd_estimate") return saying(overwriting(guilty.name, name, writer.name));
  if (code === "Conflicting_sd_type") return saying(conflicting(guilty.name, name, writer.name));
  if (finding.cycle) return cycleFinding(finding, nodes, writer);
  if (code === "Premature_sd_req") {
    return saying(
      `Premature_sd_req: ${guilty.name} requires "${name}" before ${writer.name} estimates it. Move ${other.name} up.`,
    );
  }
  // The innermost behaviour that has both nodes must share the dimension, or else the outermost around the writer.
  const behaviours = toWriter.filter(({ inside }) => inside?.kind === "behaviour");
  const holder = last(behaviours.filter((member) => toGuilty.includes(member))) ?? behaviours[0] ?? writer;
  const isListed = guilty === listed && holder === other && listed !== other;
  const source = isListed || holder === writer ? "" : ` It comes from ${writer.name}.`;
  return { ...saying(conditional(guilty.name, name, holder.name) + source), holder };
}
