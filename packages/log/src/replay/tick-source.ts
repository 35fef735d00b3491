import type { LoggedTick, LogHeader } from "../format/header.js";
import type { LogEnd, TickRange } from "../read/log-reader.js";

/** What a replay needs of a log. A `LogReader` is one; so are ticks in memory, which may have been edited. */
export interface TickSource {
  readonly path: string;
  readonly header: LogHeader;
  ticks(range: TickRange): AsyncIterable<LoggedTick> | Iterable<LoggedTick>;
  /** Asked only if a part is. */
  end?(): Promise<LogEnd>;
  readonly warnings?: readonly string[];
  readonly sawAllTicks?: boolean;
}
