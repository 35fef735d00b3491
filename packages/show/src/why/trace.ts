// A log as the nodes saw it: who ran on a tick, and how far back each could look.
import { ABSENT, type Cursor, decodeValue, isGap, isObject } from "@sd-logic/core/internal";
import { BRANCH_FLAGS } from "@sd-logic/log/header";
import type { LoggedNode, LoggedPlace, LoggedRead, LogHeader } from "@sd-logic/log/internal";
import { dimensionsOf, type Member, type MemberDimension, memberNamed } from "@sd-logic/log/members";

type Values = readonly unknown[] | undefined;

/** A tick's values, one for each of the header's dimensions; or `undefined` if that tick is not at hand. */
export type ValuesAt = (tick: number) => Values | Promise<Values>;

/** Stands for a value that was left out of the log, or whose tick is not at hand. */
export const UNKNOWN: symbol = Symbol("unknown");

export type Within = LoggedPlace["within"];

/** A node at one of its places in the model. */
export interface Site {
  readonly node: LoggedNode;
  readonly place: LoggedPlace | undefined;
  readonly within: Within;
  readonly every: number;
  readonly reads: readonly LoggedRead[];
}

/** Who gave a value, and on which tick. There are several sites only if the log cannot tell them apart. */
export interface Origin {
  readonly sites: readonly Site[];
  readonly tick: number;
}

function sitesOf(node: LoggedNode): Site[] {
  const { places, within = [], every, reads } = node;
  if (!places) return [{ node, place: undefined, within, every, reads }];
  return places.map((place) => ({ ...place, node, place, reads: place.reads.flatMap((at) => reads[at] ?? []) }));
}

export class Trace {
  /** With those of each member of an `instances` that has been asked about. */
  readonly nodes: Map<string, LoggedNode> = new Map();
  private readonly dimensions = new Map<string, MemberDimension>();
  /** By dimension, in running order. */
  private readonly writers = new Map<string, Site[]>();

  constructor(
    readonly header: LogHeader,
    readonly valuesAt: ValuesAt,
  ) {
    this.add({ nodes: header.nodes, dimensions: dimensionsOf(header) });
  }

  private add({ nodes, dimensions }: Pick<Member, "nodes" | "dimensions">): void {
    for (const node of nodes) this.nodes.set(node.name, node);
    for (const dimension of dimensions) this.dimensions.set(dimension.name, dimension);
    for (const site of nodes.flatMap(sitesOf))
      for (const sd of site.node.estimates) this.writers.set(sd, [...this.writersOf(sd), site]);
  }

  dimension(sd: string): MemberDimension | undefined {
    const member = this.dimensions.has(sd) ? undefined : memberNamed(this.header, sd);
    if (member && !this.nodes.has(member.name)) this.add(member);
    return this.dimensions.get(sd);
  }

  /** The member that has `sd`, if it is a member's and that was not in its list on `tick`. */
  async absentMember(sd: string, tick: number): Promise<Member | undefined> {
    const member = memberNamed(this.header, sd);
    return member && !(await this.cursor(member.name, tick)) ? member : undefined;
  }

  writersOf(sd: string): readonly Site[] {
    return this.writers.get(sd) ?? [];
  }

  /** The logged value, `ABSENT` or `UNKNOWN`. */
  async value(sd: string, tick: number): Promise<unknown> {
    const dimension = this.dimension(sd);
    if (tick < 0 || !dimension) return ABSENT;
    if (tick < this.header.firstTick) {
      const data = dimension.past.at(tick - this.header.firstTick);
      return data === undefined ? UNKNOWN : isGap(data) ? ABSENT : decodeValue(data);
    }
    const values = await this.valuesAt(tick);
    if (!values) return UNKNOWN;
    if (!dimension.omitted) return dimension.valueIn(values);
    return (await this.originOf(sd, tick)).sites.length > 0 ? UNKNOWN : ABSENT;
  }

  /** Where a behaviour was, if it ran. */
  async cursor(chart: string, tick: number): Promise<Cursor | undefined> {
    const sd = this.nodes.get(chart)?.chart?.cursor;
    const value = sd === undefined ? undefined : await this.value(sd, tick);
    return isObject(value) ? (value as unknown as Cursor) : undefined;
  }

  /** The behaviours among the things that a node runs in. The rest are plain cases, which have no time of their own. */
  chartsOf(within: Within): string[] {
    return within.flatMap(({ chart }) => (this.nodes.get(chart)?.chart ? chart : []));
  }

  /** The first of `charts`, up to the one whose states begin the history of `sd` anew. None does for a shared dimension. */
  ownerOf(charts: readonly string[], sd: string): string[] {
    return charts.slice(0, charts.findLastIndex((chart) => this.nodes.get(chart)?.locals?.includes(sd)) + 1);
  }

  /** The tick that is `ago` before `tick` on the timeline of the last of `charts`, unless that has none so old. */
  async back(charts: readonly string[], tick: number, ago: number): Promise<number | undefined> {
    const chart = charts.at(-1);
    if (chart === undefined || ago === 0) return tick >= ago ? tick - ago : undefined;
    const outer = charts.slice(0, -1);
    for (let [at, left] = [tick, ago]; ; ) {
      const cursors = await Promise.all(charts.map((name) => this.cursor(name, at)));
      const unbroken = at - Math.max(0, ...cursors.map((cursor) => cursor?.entered ?? 0));
      if (left <= unbroken) return at - left;
      const entry = at - unbroken;
      const own = cursors.at(-1);
      // A state that was paused, or that resumes, goes on from where it was left.
      const after = own?.entered === entry ? own.left : entry;
      const before = after === undefined ? undefined : await this.back(outer, after, 1);
      left -= unbroken + 1;
      if (before === undefined || left === 0) return before;
      at = before;
    }
  }

  private async activityOf({ within, place, every }: Site, tick: number): Promise<"ran" | "held" | "off"> {
    for (const { chart, state } of within)
      if (this.nodes.get(chart)?.chart && (await this.cursor(chart, tick))?.at !== state) return "off";
    // A log of version 1 has no flags, and its rates have no offsets.
    if (!place) return tick % every === 0 ? "ran" : "held";
    const flags = String(await this.value(place.flags ?? BRANCH_FLAGS, tick));
    if (flags[place.ran] === "1") return "ran";
    return place.held.some((flag) => flags[flag] === "1") ? "held" : "off";
  }

  /** The states and cases that were picked on a tick, around the rate that held `sd` then. */
  async holdingWithin(sd: string, tick: number): Promise<Within> {
    const is = async (site: Site, activity: string): Promise<boolean> =>
      (await this.activityOf(site, tick)) === activity;
    for (const site of this.writersOf(sd)) {
      if (!(await is(site, "held"))) continue;
      const picked: Within[number][] = [];
      for (const entry of site.within) {
        const node = this.nodes.get(entry.chart);
        const ran = await Promise.all((node ? sitesOf(node) : []).map((it) => is(it, "ran")));
        if (ran.includes(true)) picked.push(entry);
      }
      // A member, or a parallel that never ends, has nothing to decide.
      return picked.slice(0, picked.findLastIndex(({ chart }) => this.nodes.get(chart)?.chart?.exits.length !== 0) + 1);
    }
    return [];
  }

  /** Who gave a dimension its value. The tick is an earlier one if a rate held that value, and may not be at hand. */
  async originOf(sd: string, tick: number): Promise<Origin> {
    let at: number | undefined = tick;
    while (at !== undefined) {
      if (at < this.header.firstTick || !(await this.valuesAt(at))) return { sites: [], tick: at };
      const ran: Site[] = [];
      let held: Site | undefined;
      for (const site of this.writersOf(sd)) {
        const activity = await this.activityOf(site, at);
        if (activity === "held") held = site;
        // An otherwise writes first, and whatever follows overwrites it.
        if (activity !== "off" && ran[0]?.node.origin === "otherwise") ran.pop();
        if (activity === "ran") ran.push(site);
      }
      if (ran.length > 0 || !held) return { sites: ran, tick: at };
      at = await this.back(this.chartsOf(held.within), at, 1);
    }
    return { sites: [], tick };
  }
}
