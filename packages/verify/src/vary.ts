import {
  ABSENT,
  declarationOf,
  demand,
  demandName,
  demandOptions,
  describe,
  type Engine,
  isSd,
  nodeOf,
  primitiveOf,
  type Refuse,
  requirement,
  type Scope,
  type Step,
  type Variation,
  type View,
} from "@sd-logic/core/internal";
import { type AnyNode, type AnyRequirement, type AnySd, type Node, SdError } from "sd-logic";
import { drawnChoice, varyOf } from "./choices.js";
import { type NoRange, noRange } from "./messages.js";

interface VarySpec<Name, Output> {
  readonly name: Name;
  readonly output: Output;
  /** How long each value holds. By default, for the whole run. */
  readonly everyMs?: number | undefined;
}

interface InRange {
  /** The least and the greatest value. `shrink` takes the one nearest 0 for the plainest. */
  readonly range: readonly [min: number, max: number];
  readonly options?: undefined;
}

interface OneOf<T, Range = never> {
  /** The values that it may have. `shrink` takes the first for the plainest. */
  readonly options: readonly T[];
  readonly range?: Range | undefined;
}

/** What the dimension `Output` may vary over. */
type Values<Name extends string, Output extends AnySd> = number extends Output["~value"]
  ? InRange | OneOf<Output["~value"]>
  : OneOf<Output["~value"], Refuse<NoRange<Name, Output["name"]>, never>>;

function demandValues(name: string, output: AnySd, { range, options }: Variation): Variation {
  function refuse(problem: string): never {
    throw new SdError(`Invalid_argument: ${name} ${problem}.`, { node: name });
  }
  if ((range === undefined) === (options === undefined))
    refuse(`has ${range ? "both a range and" : "neither a range nor"} options. Give one of them`);
  if (range === undefined) {
    demand(Array.isArray(options), `${name}'s options`, "an array", options);
    if (options.length === 0) refuse("has no options. Give one or more");
  } else {
    demand(Array.isArray(range), `${name}'s range`, "[min, max]", range);
    const [min, max] = range;
    if (range.length !== 2 || !range.every(Number.isFinite) || min > max || max - min === Infinity)
      refuse(`has the range [${range.map(describe).join(", ")}]. Give [min, max], both finite, with the lesser first`);
  }
  const { kind, range: allowed } = declarationOf(output);
  const type = primitiveOf(kind);
  if (range && type && type !== "number")
    throw new SdError(noRange(name, output.name), { node: name, sd: output.name });
  for (const value of range ?? options ?? []) {
    if (type && typeof value !== type) refuse(`may give ${describe(value)}, but "${output.name}" is a ${type}`);
    if (allowed && !((value as number) >= allowed[0] && (value as number) <= allowed[1]))
      refuse(`may give ${describe(value)}, but the range of "${output.name}" is ${allowed.join(" to ")}`);
  }
  return range ? { range: [range[0], range[1]] } : { options: [...(options ?? [])] };
}

/** Whether it is in a case of a plain `choose`, which has no timeline to tell that another case gave the last value. */
function isInCase({ branch, timeline }: Scope): boolean {
  let inner = branch;
  while (inner && !inner.state) inner = inner.parent;
  return inner?.state?.chart !== (timeline as { readonly path?: string } | undefined)?.path;
}

function stepOf(name: string, own: AnySd, variation: Variation, scope: Scope): Step {
  const { periodMs, stride, timeline } = scope;
  const { everyMs, options } = variation;
  if (everyMs !== undefined && periodMs === 0)
    throw new SdError(
      `Invalid_argument: ${name} changes every ${everyMs} ms, but no time passes. Give the model a periodMs.`,
      { node: name },
    );
  const output = scope.rename(own);
  const placed = varyOf(name, output.name, variation, periodMs ?? 0);

  /** Its last value, while that holds. So a machine that is restored in the middle of a span keeps what was chosen. */
  function held(view: View, span: number): unknown {
    const { frame } = view;
    const ranLast =
      !isInCase(scope) && (timeline?.reach(frame) ?? stride) >= stride && placed.spanAt(frame.tick - stride) === span;
    // A schema that has converted a value must not see it twice.
    return ranLast && !frame.checksOf(output).converts ? view.find(own, 1) : ABSENT;
  }

  function get(view: View): unknown {
    const { frame } = view;
    const span = placed.spanAt(frame.tick);
    const chosen = (frame as Partial<Engine>).choices?.[name]?.[span] ?? undefined;
    const last = chosen === undefined ? held(view, span) : ABSENT;
    if (last !== ABSENT) return last;
    const choice = chosen ?? drawnChoice(placed, frame.seed, span);
    return options ? options[choice] : choice;
  }

  return {
    name,
    role: "input",
    origin: "vary",
    vary: variation,
    scope,
    requires: [requirement<AnyRequirement>("value", { reads: [{ sd: own, ago: 1, now: false }], get })],
    results: [{ key: "value", sd: output }],
    logic: ({ value }) => ({ value }),
  };
}

/**
 * Declares something that the world might do: an input that touches nothing real. It gives `output` a number in `range`,
 * or one of `options`. A run draws that from its seed, `search` chooses it, and `shrink` simplifies it.
 */
export function vary<const Name extends string, Output extends AnySd>(
  spec: VarySpec<Name, Output> & Values<NoInfer<Name>, NoInfer<Output>>,
): Node<Name, [], [Output]>;
export function vary(spec: VarySpec<string, AnySd> & Variation): AnyNode {
  demandOptions(spec, "the argument of vary", "name, output, range, options, everyMs");
  const name = demandName(spec.name, "a node's name");
  const { output, everyMs } = spec;
  demand(isSd(output) && !declarationOf(output).param, `${name}'s output`, "a dimension, and no parameter", output);
  const isTime = everyMs === undefined || (Number.isFinite(everyMs) && everyMs > 0);
  demand(isTime, `${name}'s everyMs`, "a finite number of milliseconds above 0", everyMs);
  const variation = { ...demandValues(name, output, spec), everyMs };
  return nodeOf(name, Object.freeze([]), [output], (scope) => [stepOf(scope.path(name), output, variation, scope)]);
}
