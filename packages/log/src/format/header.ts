// The shape of a log's header and of its ticks, and the checks that a parsed one has that shape.
import {
  type Chart,
  type Ids,
  isObject,
  type Json,
  type Members,
  type Monitor,
  type SavedPast,
} from "@sd-logic/core/internal";

export interface LoggedDimension {
  readonly name: string;
  /** `"number"`, `"boolean"`, `"string"`, `"codec"` (the log holds what its codec made) or `"other"`. */
  readonly kind: string;
  readonly unit?: string | undefined;
  /** Whether it was left out, so that no tick has a value of it. */
  readonly omitted: boolean;
  /** The values kept from before `firstTick`, encoded, oldest first. */
  readonly past: readonly Json[];
  /** The numbers of their objects. */
  readonly objects?: readonly Ids[] | undefined;
  /** Set if its schema may have made them out of other values. */
  readonly converted?: boolean | undefined;
  /** Set on the library's own state, which is never shown or compared. */
  readonly internal?: boolean | undefined;
  /** Set if it has a row for each member of the `instances` named `of`. The rest describes one member's value. */
  readonly member?: ({ readonly of: string } & Pick<LoggedDimension, "kind" | "unit" | "internal">) | undefined;
  /** Set on a parameter. An end of the range that is infinite is `null`. */
  readonly param?:
    | {
        readonly default: Json;
        readonly range?: readonly (number | null)[] | undefined;
        readonly integer?: true | undefined;
      }
    | undefined;
}

export interface LoggedRead {
  readonly sd: string;
  /** The furthest back that it looks, in the model's ticks. */
  readonly ago: number;
  /** Whether it needs this tick's value. */
  readonly now: boolean;
  /** What a past read does with too little history, and the encoded value that it then gives, if that is small. */
  readonly fallback?: "V" | "SafeLast" | "Last" | "Op" | "Unsafe" | "History" | undefined;
  readonly value?: Json | undefined;
  /** The named lang that makes it. */
  readonly lang?: string | undefined;
  /** Set on a task's read of its own last value, unless the user asked for that. */
  readonly carried?: true | undefined;
}

/** The internal dimension that tells which rates and cases ran on a tick: a text of flags, each "0" or "1". */
export const BRANCH_FLAGS = "~";

/** The internal dimension that has a task's starts. Only a log has it. */
export const startsName = (task: { readonly name: string }): string => `~${task.name}~start`;

/** Where a node stands under a rate or in a case of a `choose`. */
export interface LoggedPlace {
  /** The flag that is set when it runs, and those that are set when a rate around it holds its values. */
  readonly ran: number;
  readonly held: readonly number[];
  /** The dimension that has those flags, if it is not `BRANCH_FLAGS`. */
  readonly flags?: string | undefined;
  /** As the node's, for this place alone. `reads` has positions in the node's. */
  readonly every: number;
  readonly within: NonNullable<LoggedNode["within"]>;
  readonly reads: readonly number[];
}

/** A node that is one function, or the selector of a `choose`. */
export interface LoggedNode {
  /** Its full name, such as `left/pid`. */
  readonly name: string;
  readonly role: "logic" | "input" | "output";
  /** It runs at most once in this many ticks. */
  readonly every: number;
  readonly reads: readonly LoggedRead[];
  readonly estimates: readonly string[];
  /** Marks the input that gives a parameter, a task's result or a `vary`, and the node that writes an `otherwise`. */
  readonly origin?: "param" | "task" | "vary" | "otherwise" | undefined;
  /** Set if it requires `fullRsh`, and so may read more than `reads`. */
  readonly readsAll?: true | undefined;
  /** Set on a rule or a goal. */
  readonly monitor?: Omit<Monitor, "judged" | "premises"> | undefined;
  /** Set on a `vary`, which has a range or a number of options. */
  readonly vary?:
    | {
        readonly range?: readonly [min: number, max: number] | undefined;
        readonly options?: number | undefined;
        readonly everyMs?: number | undefined;
      }
    | undefined;
  /** Set on a behaviour. */
  readonly chart?: Chart | undefined;
  /** The states, steps and cases that it runs in, outermost first, each with the full name of the node that has it. */
  readonly within?: readonly { readonly chart: string; readonly state: string }[] | undefined;
  /** Set on a behaviour: the dimensions whose history begins anew when one of its states is entered. */
  readonly locals?: readonly string[] | undefined;
  /** Set on an `instances`. */
  readonly members?: LoggedMembers | undefined;
  /** Set if `within` does not tell when it runs. */
  readonly places?: readonly LoggedPlace[] | undefined;
}

/** The body of an `instances`. members.ts makes one member of it. */
export interface LoggedMembers extends Omit<Members, "steps" | "withSteps"> {
  /** The first gives the item. Their `within` and `places` begin at the member. */
  readonly nodes: readonly LoggedNode[];
}

/** What a log says before its first tick. */
export interface LogHeader {
  readonly seed: number;
  readonly periodMs: number;
  /** 0, unless the recording began on a machine that had already run. */
  readonly firstTick: number;
  /** When the recording began, in ISO 8601. */
  readonly recordedAt: string;
  /** The JavaScript engine and the processor that worked out its numbers. */
  readonly engine?: string | undefined;
  /** In the order in which they run. */
  readonly nodes: readonly LoggedNode[];
  /** In the order in which they are estimated. */
  readonly dimensions: readonly LoggedDimension[];
}

/** Why a tick failed: the fields of its `SdError`. */
export interface Failure {
  readonly message: string;
  readonly node?: string | undefined;
  readonly sd?: string | undefined;
}

/** By name, the kept values of the omitted dimensions, as a tick left them. */
export type Keyframe = Readonly<Record<string, SavedPast>>;

export interface LoggedTick {
  readonly tick: number;
  /** One for each of the header's dimensions: its value, or `ABSENT`. No codec has decoded them. */
  readonly values: readonly unknown[];
  /** Set if the tick failed. `values` then has what was estimated before that. */
  readonly failure?: Failure | undefined;
  /** By a value's place, the numbers of its objects. Two with one number were one object. */
  readonly objects?: readonly (Ids | undefined)[] | undefined;
  /** The last tick, up to this one, that has a keyframe. */
  readonly since?: number | undefined;
  /** A `Keyframe`, as JSON. */
  readonly keyframe?: string | undefined;
}

type Fields = Record<string, unknown>;

const isText = (value: unknown): boolean => typeof value === "string";
const isWhole = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const each = (list: unknown, test: (entry: Fields) => boolean): boolean =>
  Array.isArray(list) && list.every((entry) => isObject(entry) && test(entry));

const isNode = ({ name, role, every, reads, estimates, members }: Fields): boolean =>
  (members === undefined || (isObject(members) && each(members.nodes, isNode))) &&
  isText(name) &&
  isText(role) &&
  isWhole(every) &&
  each(reads, ({ sd, ago }) => isText(sd) && isWhole(ago)) &&
  Array.isArray(estimates) &&
  estimates.every(isText);

const isDimension = ({ name, kind, unit = "", past }: Fields): boolean =>
  isText(name) && isText(kind) && isText(unit) && Array.isArray(past);

export const isHeader = (data: unknown): data is LogHeader =>
  isObject(data) &&
  Number.isFinite(data.seed) &&
  Number.isFinite(data.periodMs) &&
  isWhole(data.firstTick) &&
  isText(data.recordedAt) &&
  isText(data.engine ?? "") &&
  each(data.nodes, isNode) &&
  each(data.dimensions, isDimension);

export const isFailure = (data: unknown): data is Failure => isObject(data) && isText(data.message);
