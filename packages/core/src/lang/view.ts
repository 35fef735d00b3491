import type { AnySd } from "../dimension/sd.js";
import { ABSENT, type Source } from "../dimension/source.js";
import type { Frame } from "./frame.js";

/** From a dimension as a node declares it to the model's dimension that it stands for. */
export type Rename = (sd: AnySd) => AnySd;

export const sameName: Rename = (sd) => sd;

/** A frame as one reader sees it. */
export class View implements Source {
  constructor(
    readonly frame: Frame,
    readonly name: string,
    readonly stride: number = 1,
    private readonly rename: Rename = sameName,
  ) {}

  find(sd: AnySd, ago: number): unknown {
    return this.frame.find(this.rename(sd), ago * this.stride);
  }

  oldest(sd: AnySd, ago: number): unknown {
    for (let back = Math.min(ago, Math.floor(this.frame.span(this.rename(sd)) / this.stride)); back > 0; back--) {
      const value = this.find(sd, back);
      if (value !== ABSENT) return value;
    }
    return ABSENT;
  }

  notFound(sd: AnySd, ago: number): never {
    const { name } = this.rename(sd);
    const why =
      ago === 0
        ? "this tick, but it has no value yet. Estimate it earlier in the tick."
        : `${ago} tick${ago > 1 ? "s" : ""} back, but the history is shorter. Fall back with V, SafeLast or Op.`;
    return this.frame.raise(`Sd_not_found: ${this.name} requires "${name}" ${why}`, { node: this.name, sd: name });
  }
}
