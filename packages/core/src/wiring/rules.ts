// The wiring rules on plain data; first-problem.ts is their twin in the types. Generated checkers
// embed this file, so it imports nothing but the messages.
import {
  conditional,
  conflicting,
  cycle,
  duplicateNode,
  neverWritten,
  overwriting,
  premature,
} from "../errors/messages.js";

/** A node's declarations. `Type` is whatever tells the types of two dimensions apart. */
export interface Wiring<Type> {
  readonly name: string;
  readonly reads: readonly { readonly sd: string; readonly now: boolean; readonly type: Type }[];
  /** One that is `local` gets a value on some ticks only. */
  readonly estimates: readonly { readonly sd: string; readonly type: Type; readonly local?: boolean }[];
}

export interface Finding {
  readonly code:
    | "Premature_sd_req"
    | "Never_written_req"
    | "Overwriting_sd_estimate"
    | "Conflicting_sd_type"
    | "Conditional_sd_req"
    | "Duplicate_node";
  readonly sd: string | undefined;
  readonly message: string;
  /** The guilty node's position in the list. */
  readonly at: number;
  /** The position of the other node involved. */
  readonly other: number | undefined;
  /** The positions of the nodes in its cycle, if no order can mend it. */
  readonly cycle: readonly number[] | undefined;
}

/** A cycle's message names this many members. */
const NAMED_MEMBERS = 8;

export const memberList = (names: readonly string[]): string =>
  [...names.slice(0, NAMED_MEMBERS), ...(names.length > NAMED_MEMBERS ? ["..."] : [])].join(", ");

/** For each vertex, the vertices that it reaches and that reach it, in order (Kosaraju's algorithm). */
function components(edges: readonly (readonly number[])[]): number[][] {
  const reversed = edges.map((): number[] => []);
  for (const [from, targets] of edges.entries()) for (const to of targets) reversed[to]?.push(from);
  const finished: number[] = [];
  const visited = new Set<number>();
  // A negative entry marks the end of a visit. The stack is explicit, since chains may be very long.
  const stack = [...edges.keys()];
  for (let vertex = stack.pop(); vertex !== undefined; vertex = stack.pop()) {
    if (vertex < 0) finished.push(~vertex);
    else if (!visited.has(vertex)) {
      visited.add(vertex);
      stack.push(~vertex);
      for (const to of edges[vertex] ?? []) stack.push(to);
    }
  }
  const found = new Array<number[]>(edges.length);
  for (const root of finished.reverse()) {
    if (found[root]) continue;
    const members = [root];
    found[root] = members;
    for (const member of members) {
      for (const from of reversed[member] ?? []) {
        if (found[from]) continue;
        found[from] = members;
        members.push(from);
      }
    }
    members.sort((a, b) => a - b);
  }
  return found;
}

/** Every fault in the list, in its order, once for each node and dimension. `fits` says if a written type suits a reader. */
export function findProblems<Type>(
  nodes: readonly Wiring<Type>[],
  fits: (written: Type, read: Type) => boolean,
): Finding[] {
  const nameAt = (at: number): string => nodes[at]?.name ?? "";
  const writers = new Map<string, { at: number; type: Type; alone: boolean; local: boolean }>();
  for (const [at, node] of nodes.entries()) {
    for (const { sd, type, local = false } of node.estimates) {
      const first = writers.get(sd);
      if (first) first.alone = false;
      else writers.set(sd, { at, type, alone: true, local });
    }
  }

  let cycles: number[][] | undefined;
  function cycleOf(reader: number, writer: number): number[] | undefined {
    cycles ??= components(
      nodes.map(({ reads }) => reads.flatMap(({ sd, now }) => (now ? (writers.get(sd)?.at ?? []) : []))),
    );
    return cycles[reader] === cycles[writer] ? cycles[reader] : undefined;
  }

  const findings: Finding[] = [];
  const named = new Map<string, number>();
  for (const [at, { name, reads, estimates }] of nodes.entries()) {
    const said = new Set<string>();
    const say = (message: string, sd?: string, other?: number, members?: number[]): void => {
      const code = message.slice(0, message.indexOf(":")) as Finding["code"];
      if (!said.has(message)) findings.push({ code, sd, message, at, other, cycle: members });
      said.add(message);
    };
    if (named.has(name)) say(duplicateNode(name), undefined, named.get(name));
    else named.set(name, at);
    for (const { sd } of estimates) {
      const first = writers.get(sd)?.at ?? at;
      if (first < at) say(overwriting(name, sd, nameAt(first)), sd, first);
    }
    for (const { sd, now, type } of reads) {
      const writer = writers.get(sd);
      if (!writer) {
        say(neverWritten(name, sd), sd);
        continue;
      }
      if (writer.local) {
        say(conditional(name, sd, nameAt(writer.at)), sd, writer.at);
        continue;
      }
      if (writer.alone && !fits(writer.type, type)) say(conflicting(name, sd, nameAt(writer.at)), sd, writer.at);
      if (!now || writer.at < at) continue;
      const members = cycleOf(at, writer.at);
      const listed = members && memberList(members.slice(0, NAMED_MEMBERS + 1).map(nameAt));
      say(listed ? cycle(name, sd, listed) : premature(name, sd, nameAt(writer.at)), sd, writer.at, members);
    }
  }
  return findings;
}
