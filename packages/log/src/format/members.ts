// One member of an `instances` in a log, as if it were a part of the model with dimensions of its own: `fleet[r7]/pose`.
// It needs only a header and ticks, so it runs in a page too.
import { ABSENT, type Cursor, gap, isObject, type Json, ofMember, type Roster, rowOf } from "@sd-logic/core/internal";
import { BRANCH_FLAGS, type LoggedDimension, type LoggedMembers, type LoggedNode, type LogHeader } from "./header.js";

type Values = readonly unknown[];

/** The node of an `instances`. */
export type Group = LoggedNode & { readonly members: LoggedMembers };

/** One of a member's dimensions. */
export interface MemberDimension extends LoggedDimension {
  /** Its value among those of one of the log's ticks, or `ABSENT`. */
  valueIn(values: Values): unknown;
}

export interface Member {
  /** Such as `fleet[r7]`. */
  readonly name: string;
  readonly group: Group;
  readonly key: string;
  readonly dimensions: readonly MemberDimension[];
  /** The body's nodes, within a behaviour of the member's name that begins whenever the member joins. */
  readonly nodes: readonly LoggedNode[];
  /** Its row on a tick, or -1 if it was no member then. */
  rowIn(values: Values): number;
}

/** The model's own dimensions, in the form of a member's. */
export const dimensionsOf = ({ dimensions }: LogHeader): MemberDimension[] =>
  dimensions.map((dimension, place) => ({ ...dimension, valueIn: (values) => values[place] }));

export const groupsOf = ({ nodes }: Pick<LogHeader, "nodes">): Group[] =>
  nodes.filter((node): node is Group => node.members !== undefined);

type Named = { readonly dimensions: readonly Pick<LoggedDimension, "name">[] };

const placeOf = ({ dimensions }: Named, sd: string | undefined): number =>
  dimensions.findIndex(({ name }) => name === sd);

const asRoster = (value: unknown): Roster | undefined =>
  isObject(value) && Array.isArray(value.keys) ? (value as unknown as Roster) : undefined;

/** The members' keys on a tick, in the order of their list. */
export const keysIn = (header: Named, { members }: Group, values: Values): Roster["keys"] =>
  asRoster(values[placeOf(header, members.roster)])?.keys ?? [];

/** One member's value among the rows of a dimension, or `ABSENT`. */
export const cellOf = (rows: unknown, row: number): unknown =>
  Array.isArray(rows) && row in rows ? rows[row] : ABSENT;

const RUNNING = "running";

/** A member's flags begin with two of its group's: whether that ran, and whether a rate around it held its values. */
const [RAN, HELD, OWN] = [0, 1, 2];

/** A node of the body, in the group's place. Its names still have `[]`. */
function placed(node: LoggedNode, { name, within: around = [] }: Group): LoggedNode {
  const outer = [...around, { chart: `${name}[]`, state: RUNNING }];
  const own = node.places?.map(({ ran, held, ...rest }) => ({
    ...rest,
    ran: OWN + ran,
    held: held.map((flag) => OWN + flag),
  }));
  const whole = { ran: RAN, held: [], every: node.every, within: node.within ?? [], reads: [...node.reads.keys()] };
  return {
    ...node,
    // The member's own name is that of the behaviour around all its nodes.
    name: node.name === `${name}[]` ? `the item of ${node.name}` : node.name,
    within: [...outer, ...(node.within ?? [])],
    places: (own ?? [whole]).map((place) => ({
      ...place,
      flags: `~${name}[]`,
      held: [HELD, ...place.held],
      within: [...outer, ...place.within],
    })),
  };
}

/** The member `key` of a group, whether or not any tick has it. */
export function memberOf(header: LogHeader, group: Group, key: string): Member {
  const { name: path, members, within, places } = group;
  const own = (text: string): string => ofMember(text, path, key);
  const [roster, flags, outerFlags] = [members.roster, members.flags, BRANCH_FLAGS].map((sd) =>
    placeOf(header, sd),
  ) as number[];
  const rosterIn = (values: Values): Roster | undefined => asRoster(values[roster as number]);
  // A member mostly keeps its row, and trying that first spares the search.
  let guess = 0;
  function rowAmong(found: Roster | undefined): number {
    const row = found ? (`${found.keys[guess]}` === key ? guess : rowOf(found, key)) : -1;
    if (row >= 0) guess = row;
    return row;
  }
  const rowIn = (values: Values): number => rowAmong(rosterIn(values));

  function pastOf({ past }: LoggedDimension): Json[] {
    const rosters = header.dimensions[roster as number]?.past ?? [];
    return past.map((rows, i) => {
      const data = cellOf(rows, rowAmong(asRoster(rosters.at(i - past.length))));
      return data === ABSENT || (isObject(data) && data.$ === "hole") ? gap() : (data as Json);
    });
  }

  /** A cursor names the behaviours whose failure led to it, as the body knows them. */
  function withOwnCause<C extends Cursor>(cursor: C): C {
    const { cause } = cursor;
    return cause ? { ...cursor, cause: { ...withOwnCause(cause), chart: own(cause.chart) } } : cursor;
  }

  const dimensions = header.dimensions.flatMap((dimension, place): MemberDimension[] => {
    const { name, omitted, member } = dimension;
    if (member?.of !== path || place === flags) return [];
    const { kind, unit, internal } = member;
    function valueIn(values: Values): unknown {
      const value = cellOf(values[place], rowIn(values));
      return internal && isObject(value) ? withOwnCause(value as unknown as Cursor) : value;
    }
    return [{ name: own(name), kind, unit, internal, omitted, past: pastOf(dimension), valueIn }];
  });

  function cursorIn(values: Values): unknown {
    const [found, row] = [rosterIn(values), rowIn(values)];
    return row < 0 ? ABSENT : { at: RUNNING, since: found?.since[row], entered: found?.entered[row] };
  }
  function flagsIn(values: Values): string {
    const isSet = (flag: number): boolean => String(values[outerFlags as number])[flag] === "1";
    if (places && !places.some(({ ran }) => isSet(ran))) return places.some(({ held }) => held.some(isSet)) ? "01" : "";
    const text = cellOf(values[flags as number], rowIn(values));
    return `10${text === ABSENT ? "" : text}`;
  }
  const internal = { kind: "other", internal: true, omitted: false, past: [] };
  const cursor = own(`~${path}[]~joined`);
  const chart = { kind: "parallel", cursor, initial: RUNNING, states: [{ name: RUNNING }], exits: [] } as const;
  const locals = dimensions.map(({ name }) => name);
  const name = own(`${path}[]`);
  const body = JSON.stringify(members.nodes.map((node) => placed(node, group)));
  return {
    name,
    group,
    key,
    rowIn,
    dimensions: [
      ...dimensions,
      { ...internal, name: cursor, valueIn: cursorIn },
      { ...internal, name: own(`~${path}[]`), valueIn: flagsIn },
    ],
    nodes: [
      { name, role: "logic", every: 1, reads: [], estimates: [cursor], chart, within, locals },
      ...(JSON.parse(body, (_, value) => (typeof value === "string" ? own(value) : value)) as LoggedNode[]),
    ],
  };
}

/** The member whose name is `text`, or with which `text` begins, as `fleet[r7]/pose` does. */
export function memberNamed(header: LogHeader, text: string): Member | undefined {
  for (const group of groupsOf(header)) {
    const rest = text.startsWith(`${group.name}[`) ? text.slice(group.name.length + 1) : "";
    // A key is the user's text, and may hold a bracket.
    const ends = Array.from(rest.matchAll(/\](?=\/|$)/g), ({ index }) => index);
    const all = ends.map((end) => memberOf(header, group, rest.slice(0, end)));
    const found = all.find(
      ({ name, dimensions }) => name === text || dimensions.some((it) => text.startsWith(it.name)),
    );
    if (all[0]) return found ?? all[0];
  }
  return undefined;
}
