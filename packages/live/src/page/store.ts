// The recent frames, in the form that a report's plots read.
import { ABSENT, decodeValue, type Json } from "@sd-logic/core/internal";
import type { DimensionData, GroupData, MemberData, PageData } from "@sd-logic/report/document/data";
import { VALUE_LENGTH } from "@sd-logic/report/document/value-width";
import { groupRowsOf, memberListsIn } from "@sd-logic/report/members/group-rows";
import { indexAt, type ValueAtTick } from "@sd-logic/report/page/lookup";
import { type MemberPlots, memberDimension } from "@sd-logic/report/page/member-plots";
import { show } from "@sd-logic/show/show";
import type { Frame, PageSetup } from "../messages.js";
import { Recent } from "../recent.js";
import { FramePlots, type Growing } from "./frame-plots.js";
import { LiveMembers } from "./live-members.js";

function modelPlots({ fields, charts, groups }: PageSetup): FramePlots {
  const places = new Map(fields.map(({ name }, place) => [name, place]));
  const lists = memberListsIn(groups);
  const plotted = fields.flatMap(({ name, unit, valueWidth, monitor, internal }) => {
    const samples = { ticks: [], texts: [], differs: [] };
    const dimension = { name, unit, valueWidth, monitor, samples, stride: 1, differsFrom: undefined, plots: [] };
    return internal ? [] : { dimension, field: name, isUnordered: lists.has(name) };
  });
  return new FramePlots(plotted, charts, ({ values, absent }) => {
    const missing = new Set(absent);
    return (name) => {
      const place = places.get(name) as number;
      return missing.has(place) ? ABSENT : decodeValue(values[place] as Json);
    };
  });
}

export class Store {
  readonly data: Growing<PageData>;
  /** The tick of the newest frame that has come, or -1. */
  newest = -1;
  readonly #waiting = new Recent<Frame<Json>>();
  readonly #shown = new Recent<Frame<Json>>();
  #ticks: number[] = [];
  readonly #model: FramePlots;
  readonly #groups: readonly LiveMembers[];
  /** Of the member that was last picked. */
  #member: FramePlots | undefined;

  constructor(setup: PageSetup) {
    const { periodMs, graph, fields } = setup;
    this.#model = modelPlots(setup);
    this.#groups = groupRowsOf({ nodes: setup.groups, dimensions: fields }).map((rows) => new LiveMembers(rows));
    const { timelineRows, dimensions } = this.#model;
    const groups = this.#groups.map((group) => group.data());
    this.data = {
      runs: 1,
      span: [0, 0],
      finished: [],
      periodMs,
      exact: [],
      marks: [],
      graph,
      timelineRows,
      dimensions,
      groups,
    };
  }

  /** Keeps frames until `advance`. `size` is the length of their JSON. */
  receive(frames: readonly Frame<Json>[], size: number): void {
    for (const frame of frames) {
      // After a lost connection, the server sends its recent frames again.
      if (frame.tick <= this.newest) continue;
      this.newest = frame.tick;
      this.#waiting.add(frame, size / frames.length);
    }
  }

  /** Adds the frames that have come to the plots. It returns whether there were any. */
  advance(): boolean {
    const fresh = this.#waiting.moveTo(this.#shown);
    if (fresh.length === 0) return false;
    this.#ticks = this.#shown.frames.map(({ tick }) => tick);
    const [first = 0] = this.#ticks;
    for (const part of [this.#model, this.#member, ...this.#groups]) part?.add(fresh, first);
    this.data.span = [first, this.#ticks.at(-1) as number];
    this.data.groups = this.#groups.map((group) => group.data());
    return true;
  }

  /** Gives each dimension the lines that it has by now. */
  replot(): void {
    for (const plots of [this.#model, this.#member]) plots?.replot();
  }

  /** Plots a member over the frames that are kept, and from now on. */
  plotMember(group: GroupData, member: MemberData): MemberPlots {
    const members = this.#groups.find(({ rows }) => rows.name === group.name) as LiveMembers;
    const plotted = group.fields.map((it) => ({ dimension: memberDimension(group, member, it), field: it.name }));
    const plots = new FramePlots(plotted, members.rows.behaviours, (frame) => members.valuesOf(member.name, frame));
    plots.add(this.#shown.frames, 0);
    plots.replot();
    this.#member = plots;
    return { group, member, dimensions: plots.dimensions, timelineRows: plots.timelineRows };
  }

  /** The first tick of the last so many seconds, by the wall clock. */
  startOf(seconds: number): number {
    const { frames } = this.#shown;
    const since = (frames.at(-1)?.ms ?? 0) - 1000 * seconds;
    return frames.find(({ ms }) => ms >= since)?.tick ?? 0;
  }

  read(dimension: DimensionData, tick: number): ValueAtTick {
    const frame = this.#shown.frames[indexAt(this.#ticks, tick)];
    const plots = this.#member?.dimensions.includes(dimension) ? this.#member : this.#model;
    const value = frame ? plots.read(dimension, frame) : ABSENT;
    const text = value === ABSENT ? null : show(value, VALUE_LENGTH);
    return { tick: frame?.tick ?? tick, texts: [text], differs: false };
  }

  /** The last tick up to `tick` that has a frame. */
  keptAt(tick: number): number {
    return this.#ticks[Math.max(0, indexAt(this.#ticks, tick))] ?? 0;
  }
}
