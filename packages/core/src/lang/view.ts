// How one node reads a frame: in its own names, at its own rate, and within its state's history.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { ABSENT, type Source } from "../dimension/source.js";
import type { Frame } from "./frame.js";

/** From a dimension as a node declares it to the model's dimension that it stands for. */
export type Rename = (sd: AnySd) => AnySd;

/** Time as a state or a step has it: it begins on entry, and stands still while a state waits to resume. */
export interface Timeline {
  /** The value `ago` of the model's ticks back, counting only those on this timeline; or `ABSENT`. */
  find(frame: Frame, sd: AnySd, ago: number): unknown;
  /** How far back it has run without a break, so that the model's own history will do. */
  reach(frame: Frame): number;
  /** How many ticks it has had before this one. */
  age(frame: Frame): number;
  /** The model's ticks since the innermost state or step was entered. */
  elapsed(frame: Frame): number;
}

/** How a reader's names and ticks map to the model's. */
export interface Viewpoint {
  readonly rename: Rename;
  /** The model's ticks in each of the reader's. */
  readonly stride: number;
  /** That of the innermost behaviour around the reader. */
  readonly timeline?: Timeline | undefined;
  /** The timeline of one of the model's dimensions, if it is local. */
  readonly ownerOf?: ((sd: AnySd) => Timeline | undefined) | undefined;
}

export const PLAIN: Viewpoint = { rename: (sd) => sd, stride: 1 };

/** A frame as one reader sees it. */
export class View implements Source {
  /** The model's ticks in each of the reader's. */
  readonly stride: number;
  /** That of the innermost behaviour around the reader. */
  readonly timeline: Timeline | undefined;

  constructor(
    readonly frame: Frame,
    readonly name: string,
    private readonly point: Viewpoint = PLAIN,
  ) {
    this.stride = point.stride;
    this.timeline = point.timeline;
  }

  find(own: AnySd, ago: number): unknown {
    const { frame, point } = this;
    const sd = point.rename(own);
    const owner = ago > 0 && point.ownerOf?.(sd);
    const value = owner ? owner.find(frame, sd, ago * this.stride) : frame.find(sd, ago * this.stride);
    // Outside a model, nothing supplies a parameter.
    return value === ABSENT && ago === 0 ? (declarationOf(sd).param?.value ?? value) : value;
  }

  oldest(sd: AnySd, ago: number): unknown {
    for (let back = Math.min(ago, Math.floor(this.frame.span(this.point.rename(sd)) / this.stride)); back > 0; back--) {
      const value = this.find(sd, back);
      if (value !== ABSENT) return value;
    }
    return ABSENT;
  }

  fallback(value: unknown): unknown {
    return this.frame.protect(this.frame.own(value));
  }

  notFound(sd: AnySd, ago: number): never {
    const { name } = this.point.rename(sd);
    const why =
      ago === 0
        ? "this tick, but it has no value yet. Estimate it earlier in the tick."
        : `${ago} tick${ago > 1 ? "s" : ""} back, but the history is shorter. Fall back with V, SafeLast or Op.`;
    return this.frame.raise(`Sd_not_found: ${this.name} requires "${name}" ${why}`, { node: this.name, sd: name });
  }
}
