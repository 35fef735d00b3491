import type { AnySd } from "../dimension/sd.js";
import { demand, demandOptions, demandWhole } from "../errors/arguments.js";
import { Rs } from "../state/rs.js";
import type { History, Rsh } from "../state/rsh.js";
import { demandSeed, Frame, settingsOf, type TickOptions } from "./frame.js";

export interface ExecuteOptions extends TickOptions {
  /** Seeds `random`. 0 by default. */
  readonly seed?: number | undefined;
  /** The tick that `clock` and `random` see. `rsh.tick` by default. */
  readonly tick?: number | undefined;
}

/** A tick run against an `Rsh`, whose current state is this tick's. */
export class RshFrame extends Frame {
  /** All that has been estimated. */
  written: Rs = Rs.empty;
  private history: History;

  constructor(rsh: Rsh, options: ExecuteOptions = {}) {
    demand(typeof rsh?.nthState === "function", "the argument of execute", "an Rsh", rsh);
    demandOptions(options, "the options of execute", "safety, onWarning, periodMs, seed, tick");
    super(settingsOf(options), demandSeed(options.seed));
    this.tick = demandWhole(options.tick ?? rsh.tick, "tick");
    this.history = rsh as History;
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
