/** Every cause that an {@link SdError} can name. docs/reference/errors.md gives the fix for each. */
export type SdErrorCode =
  | "Premature_sd_req"
  | "Never_written_req"
  | "Overwriting_sd_estimate"
  | "Missing_sd"
  | "Extra_sd"
  | "Conflicting_sd_type"
  | "Duplicate_key"
  | "Duplicate_node"
  | "Unchecked_nodes"
  | "Async_logic"
  | "Sd_not_found"
  | "Invalid_value"
  | "Node_failed"
  | "Missing_case"
  | "Unequal_estimates"
  | "Conditional_sd_req"
  | "Unknown_state"
  | "Unreachable_state"
  | "Endless_step"
  | "Unhandled_failure"
  | "Grouped_behaviour"
  | "Invariant_broken"
  | "Rule_broken"
  | "Goal_missed"
  | "Stalled_task"
  | "Impure_logic"
  | "Mutated_value"
  | "Invalid_argument"
  | "Invalid_snapshot"
  | "Invalid_log"
  | "Recording_failed"
  | "Replay_diverged";

/** One fault in a model's wiring. */
export interface Problem {
  readonly code: SdErrorCode;
  /** The guilty node's name. */
  readonly node: string;
  /** The dimension's name, unless the fault concerns none. */
  readonly sd: string | undefined;
  readonly message: string;
}

export interface ErrorDetails {
  readonly node?: string | undefined;
  readonly sd?: string | undefined;
  readonly tick?: number | undefined;
  readonly cause?: unknown;
  readonly problems?: readonly Problem[] | undefined;
}

/** A message begins with its code. */
export type Message = `${SdErrorCode}: ${string}`;

// A registered symbol, so that the ESM and CommonJS builds know each other's errors.
const BRAND = Symbol.for("sd-logic.error");

/** The one error class. Tell its causes apart by `code`. */
export class SdError extends Error {
  override readonly name = "SdError";
  readonly code: SdErrorCode;
  /** The name of the node at fault. */
  declare readonly node?: string;
  /** The name of the dimension concerned. */
  declare readonly sd?: string;
  /** The tick that failed, counted from 0. */
  declare readonly tick?: number;
  /** What the user's code threw. */
  declare readonly cause?: unknown;
  /** All that is wrong with a rejected model. */
  declare readonly problems?: readonly Problem[];

  constructor(message: Message, details: ErrorDetails = {}) {
    super(message);
    this.code = message.slice(0, message.indexOf(":")) as SdErrorCode;
    Object.defineProperty(this, BRAND, { value: true });
    for (const [key, value] of Object.entries(details)) {
      if (value !== undefined) Object.assign(this, { [key]: value });
    }
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return BRAND in Object(value);
  }
}
