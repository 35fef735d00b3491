// Flattens one dimension's values into the lines of its plots.

import { elementsOf, type Key, partsOf, stepTo } from "@sd-logic/show/parts";
import { show } from "@sd-logic/show/show";
import { clip } from "@sd-logic/show/text";
import type { Line, LineData, PlotData, TraceData } from "./data.js";

/** A longer array, or an object with more keys, is drawn as the range of its parts. */
const MAX_ELEMENTS = 12;
const MAX_KEYS = 64;
/** Of one dimension, whose keys may differ in every tick. */
export const MAX_PATHS = 256;
/** Text that takes more forms than this is free text, and gets no plot. */
export const MAX_LABELS = 24;

type Aspect = "value" | "label" | "length" | "min" | "max" | "odd";

const SUFFIXES: Readonly<Record<Aspect, string>> = {
  value: "",
  label: "",
  length: " length",
  min: " min",
  max: " max",
  odd: " not finite",
};

/** Stands for all the parts of a long array or a large object. */
const ALL = Symbol("all");

/** One path within the dimension. */
class Path {
  readonly children = new Map<Key | typeof ALL, Path>();
  /** By run. */
  readonly traces: Partial<Record<Aspect, Line[]>> = {};
  readonly labels: (string | boolean)[] = [];
  /** What was seen this tick, if the path leads through `ALL`. */
  range: { min: number; max: number; odd: number | undefined } | undefined;

  constructor(
    readonly steps: readonly string[],
    readonly isMany: boolean,
  ) {}

  levelOf(value: string | boolean): number {
    const label = typeof value === "string" ? clip(value, 200) : value;
    if (this.labels.length === 0 && typeof label === "boolean") this.labels.push(false, true);
    if (!this.labels.includes(label)) this.labels.push(label);
    return this.labels.indexOf(label);
  }

  get isFreeText(): boolean {
    return this.labels.length > MAX_LABELS;
  }

  /** An array's elements share a plot, and so do the fields of an object within an object. */
  get plot(): string {
    const steps = this.steps.map((step) => (/^\[\d+\]$/.test(step) ? "[i]" : step));
    const fields = steps.filter((step) => step !== "[i]" && step !== "[*]");
    return (fields.length > 1 && fields.at(-1) === steps.at(-1) ? steps.slice(0, -1) : steps).join("");
  }
}

function numberOf(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "bigint" || value instanceof Date ? Number(value) : undefined;
}

const varies = (traces: readonly TraceData[]): boolean => new Set(traces.flatMap(({ levels }) => levels)).size > 1;

export class Series {
  /** Whether it had more paths than it plots. */
  hasTooManyPaths = false;
  readonly #root = new Path([], false);
  readonly #paths = [this.#root];
  readonly #ranged: Path[] = [];
  #run = 0;
  #tick = 0;

  constructor(
    private readonly name: string,
    private readonly runs: number,
    private readonly newTrace: (labelled: boolean) => Line,
    /** Whether it is a list that is drawn as the range of its parts, however short it is. */
    private readonly isUnordered = false,
  ) {}

  get hasFreeText(): boolean {
    return this.#paths.some(({ isFreeText }) => isFreeText);
  }

  add(run: number, tick: number, value: unknown): void {
    this.#run = run;
    this.#tick = tick;
    this.#visit(this.#root, value);
    for (let path = this.#ranged.pop(); path?.range; path = this.#ranged.pop()) {
      const { min, max, odd } = path.range;
      if (min <= max) this.#note(path, "max", max);
      if (min <= max) this.#note(path, "min", min);
      if (odd !== undefined) this.#note(path, "odd", odd);
      path.range = undefined;
    }
  }

  plots(): PlotData[] {
    const plots = new Map<string, PlotData & { lines: LineData[] }>();
    for (const path of this.#paths) {
      for (const [aspect, lines] of Object.entries(path.traces) as [Aspect, Line[]][]) {
        const traces = lines.map((line) => line.data());
        if ((aspect === "length" && !varies(traces)) || (aspect === "label" && path.isFreeText)) continue;
        const name = this.name + path.steps.join("") + SUFFIXES[aspect];
        const isAlone = aspect === "label" || aspect === "length";
        const title = isAlone ? name : this.name + path.plot;
        const texts = path.labels.map((label) => show(label, 200));
        const key = `${isAlone} ${title}`;
        const plot = plots.get(key) ?? { title, labels: aspect === "label" ? texts : undefined, lines: [] };
        plot.lines.push({ name, traces });
        plots.set(key, plot);
      }
    }
    return [...plots.values()];
  }

  #visit(path: Path | undefined, value: unknown): void {
    if (!path) return;
    const number = path.isMany && typeof value === "boolean" ? Number(value) : numberOf(value);
    if (number !== undefined) {
      if (path.isMany) this.#widen(path, number);
      else this.#note(path, "value", number);
    } else if (typeof value === "string" || typeof value === "boolean") {
      if (!path.isMany && !path.isFreeText) this.#note(path, "label", path.levelOf(value));
    } else {
      this.#visitParts(path, value);
    }
  }

  #visitParts(path: Path, value: unknown): void {
    const elements = elementsOf(value);
    if (elements && !path.isMany) this.#note(path, "length", elements.length);
    if (elements && (elements.length > MAX_ELEMENTS || (this.isUnordered && path === this.#root))) {
      const all = this.#child(path, ALL);
      for (let i = 0; i < elements.length; i++) this.#visit(all, elements[i]);
      return;
    }
    const parts = partsOf(value) ?? [];
    for (const [key, part] of parts) this.#visit(this.#child(path, parts.length > MAX_KEYS ? ALL : key), part);
  }

  #child(path: Path, key: Key | typeof ALL): Path | undefined {
    const known = path.children.get(key);
    if (known) return known;
    if (this.#paths.length === MAX_PATHS) {
      this.hasTooManyPaths = true;
      return undefined;
    }
    const child = new Path([...path.steps, key === ALL ? "[*]" : stepTo(key)], path.isMany || key === ALL);
    path.children.set(key, child);
    this.#paths.push(child);
    return child;
  }

  #widen(path: Path, number: number): void {
    if (!path.range) this.#ranged.push(path);
    path.range ??= { min: Infinity, max: -Infinity, odd: undefined };
    const { range } = path;
    if (Number.isFinite(number)) {
      range.min = Math.min(range.min, number);
      range.max = Math.max(range.max, number);
    } else if (!Number.isNaN(range.odd)) {
      range.odd = number;
    }
  }

  #note(path: Path, aspect: Aspect, level: number): void {
    path.traces[aspect] ??= Array.from({ length: this.runs }, () => this.newTrace(aspect === "label"));
    path.traces[aspect][this.#run]?.add(this.#tick, level);
  }
}
