// The frame in which a node or a lang runs by itself, on an `Rsh` and outside any machine.
import type { Read } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { demand, demandOptions, demandWhole } from "../errors/arguments.js";
import { Rs } from "../state/rs.js";
import type { History, Rsh } from "../state/rsh.js";
import { demandSeed, Frame, settingsOf, type TickOptions } from "./frame.js";

/** The options of `execute`, which runs one node or lang alone. */
export interface ExecuteOptions extends TickOptions {
  /** Seeds `random`. 0 by default. */
  readonly seed?: number | undefined;
  /** The tick that `clock` and `random` see. `rsh.tick` by default. */
  readonly tick?: number | undefined;
}

/** `execute` is often called in a loop, and the console should hear of a short history once. */
const warnedOf = new WeakSet<Read>();

/** A tick run against an `Rsh`, whose current state is this tick's. */
export class RshFrame extends Frame {
  /** All that has been estimated. */
  written: Rs = Rs.empty;
  private history: History;
  private readonly quiet: boolean;

  constructor(rsh: Rsh, options: ExecuteOptions = {}) {
    demand(typeof rsh?.nthState === "function", "the argument of execute", "an Rsh", rsh);
    demandOptions(options, "the options of execute", "safety, onWarning, periodMs, seed, tick");
    super(settingsOf(options), demandSeed(options.seed));
    this.tick = demandWhole(options.tick ?? rsh.tick, "tick");
    this.quiet = !options.onWarning;
    this.history = rsh as History;
  }

  /** Warns of each of `reads` that is further back than the history can ever hold, and so would always fall back. */
  expect(node: string, reads: readonly Read[]): void {
    for (const read of this.settings.safety === "unsafe" ? [] : reads) {
      const { sd, ago } = read;
      const length = this.history.lengthOf(sd.name);
      if (ago < length || (this.quiet && warnedOf.has(read))) continue;
      warnedOf.add(read);
      this.warn(
        `Sd_not_found: ${node} reads "${sd.name}" ${ago} back, but this history is too short: it keeps ${length - 1} back. Give Rsh.create sdLengths, or use feed from sd-logic/testing.`,
        node,
        sd.name,
      );
    }
  }

  find(sd: AnySd, ago: number): unknown {
    return this.history.at(ago, sd);
  }

  span(sd: AnySd): number {
    return this.history.span(sd);
  }

  put(sd: AnySd, value: unknown): void {
    this.written = this.written.set(sd, value);
    this.history = this.history.use(this.written);
  }

  rsh(): Rsh {
    return this.history;
  }
}
