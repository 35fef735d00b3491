// Finds the members of an `instances`, and each one's values, among those of a tick.
import type { LoggedDimension, LoggedNode } from "@sd-logic/log/internal";
import { cellOf, type Group, groupsOf, keysIn } from "@sd-logic/log/members";
import type { MemberField } from "../document/data.js";
import { type Behaviour, behavioursIn } from "../document/timeline.js";

/** As much of a log's header as this needs. A tick has a value for each of its dimensions. */
export interface Described {
  readonly nodes: readonly LoggedNode[];
  readonly dimensions: readonly (Pick<LoggedDimension, "name" | "member"> & { readonly omitted?: boolean })[];
}

/** Gives one member's value of a dimension such as `fleet[]/pose`, or `ABSENT`. */
export type ReadValue = (dimension: string) => unknown;

export class GroupRows {
  readonly name: string;
  /** What each member has that is worth showing: what is collected first, and the item last. */
  readonly fields: readonly MemberField[];
  readonly behaviours: readonly Behaviour[];
  readonly #places: ReadonlyMap<string, number>;

  constructor(
    private readonly header: Described,
    private readonly group: Group,
  ) {
    const { nodes, collect, item } = group.members;
    const rank = ({ name }: MemberField): number => (name === collect ? -1 : Number(name === item));
    this.name = group.name;
    this.behaviours = behavioursIn([{ nodes }]);
    this.#places = new Map(header.dimensions.map(({ name }, place) => [name, place]));
    this.fields = header.dimensions
      .flatMap(({ name, member, omitted }) => {
        const monitor = nodes.find((node) => node.monitor?.margin === name)?.monitor;
        return member?.of === group.name && !member.internal && !omitted ? { name, unit: member.unit, monitor } : [];
      })
      .sort((a, b) => rank(a) - rank(b));
  }

  /** The members on a tick, by names such as `fleet[r7]`. `cell` picks a member's value from a dimension's rows. */
  membersIn(values: readonly unknown[], cell = cellOf): [name: string, read: ReadValue][] {
    return keysIn(this.header, this.group, values).map((key, row) => [
      `${this.name}[${key}]`,
      (dimension) => cell(values[this.#places.get(dimension) ?? -1], row),
    ]);
  }
}

export const groupRowsOf = (header: Described): GroupRows[] =>
  groupsOf(header).map((group) => new GroupRows(header, group));

/** The lists that go into and come out of each `instances`. A place in one is not the same member's for long. */
export const memberListsIn = (nodes: readonly LoggedNode[]): Set<string> =>
  new Set(
    groupsOf({ nodes }).flatMap(({ members }) => [
      members.output,
      ...(members.nodes[0]?.reads ?? []).map(({ sd }) => sd),
    ]),
  );
