// A condition in one model's ticks: how far ahead it looks, its margin, and the readings that decide that.
import type { View } from "@sd-logic/core/internal";
import type { Operand, Source, Syntax, Window } from "./condition.js";
import { type Extreme, type Keep, type Signal, slidingWindow } from "./window.js";

/** One source's value on one tick. */
export interface Reading {
  readonly source: Source<unknown>;
  readonly ago: number;
  /** Set if the condition failed over a whole window, and this is the tick that came nearest. */
  readonly nearest?: boolean;
}

export interface Formula {
  readonly text: string;
  /** How many ticks ahead it looks. */
  readonly horizon: number;
  /** With `ago` 0, the margin of the tick that is `horizon` ticks back. */
  readonly margin: Signal;
  /** The readings that make that margin false; or true, if it is `negated`. */
  blame(view: View, age: number, ago: number, negated: boolean): Reading[];
  /** Set on an `and`: the text of the part that has the least margin. */
  worstPart?(view: View, age: number, ago: number): string;
}

/** The premise of an `implies`. */
export interface Premise {
  /** The text of the whole `implies`. */
  readonly text: string;
  /** Its margin, on the latest tick whose conclusion can be judged too. */
  readonly margin: Signal;
  /** The age from which that tick matters to the monitor. */
  readonly fromAge: number;
}

/** What a formula gets from the monitor that it is in. */
export interface Context {
  readonly keep: Keep;
  readonly premises: Premise[];
  labelOf(source: Source<unknown>): string;
  /** A boolean's is its margin. */
  historyOf(source: Source<unknown>): Signal;
  ticksOf(window: Window): readonly [from: number, to: number];
}

const call = (op: string, ...parts: readonly string[]): string => `${op}(${parts.join(", ")})`;

function leaf(text: string, operands: readonly (Operand | Source<boolean>)[], margin: Signal): Formula {
  const sources = operands.filter((operand) => typeof operand !== "number");
  return { text, horizon: 0, margin, blame: (_, __, ago) => sources.map((source) => ({ source, ago })) };
}

function comparison(op: "above" | "below", a: Operand, b: Operand, context: Context): Formula {
  const signalOf = (operand: Operand): Signal =>
    typeof operand === "number" ? () => operand : context.historyOf(operand);
  const textOf = (operand: Operand): string => (typeof operand === "number" ? `${operand}` : context.labelOf(operand));
  const [high, low] = (op === "above" ? [a, b] : [b, a]).map(signalOf) as [Signal, Signal];
  return leaf(call(op, textOf(a), textOf(b)), [a, b], (view, age, ago) => high(view, age, ago) - low(view, age, ago));
}

const negation = ({ text, horizon, margin, blame }: Formula): Formula => ({
  text: call("not", text),
  horizon,
  margin: (view, age, ago) => 0 - margin(view, age, ago),
  blame: (view, age, ago, negated) => blame(view, age, ago, !negated),
});

/** The index of the margin that `extreme` picks: the first of equals. */
function indexOfExtreme(margins: readonly number[], extreme: Extreme): number {
  const picked = margins.reduce((a, b) => extreme(a, b));
  return margins.findIndex((margin) => Object.is(margin, picked));
}

/** Whether every part must go wrong for the whole to, as with an `or`. Otherwise one part is to blame. */
const takesAll = (extreme: Extreme, negated: boolean): boolean => (extreme === Math.max) !== negated;

function junction(text: string, parts: readonly Formula[], extreme: Extreme): Formula {
  const horizon = parts.reduce((most, part) => Math.max(most, part.horizon), 0);
  // A part that looks less far ahead had its answer earlier.
  const agoOf = (part: Formula, ago: number): number => ago + horizon - part.horizon;
  const neutral = extreme === Math.min ? Infinity : -Infinity;
  function decidingPart(view: View, age: number, ago: number): Formula {
    const margins = parts.map((part) => part.margin(view, age, agoOf(part, ago)));
    return parts[indexOfExtreme(margins, extreme)] as Formula;
  }
  function worstPart(view: View, age: number, ago: number): string {
    const part = decidingPart(view, age, ago);
    return part.worstPart?.(view, age, agoOf(part, ago)) ?? part.text;
  }
  return {
    text,
    horizon,
    margin(view, age, ago) {
      let margin = neutral;
      for (const part of parts) margin = extreme(margin, part.margin(view, age, agoOf(part, ago)));
      return margin;
    },
    blame(view, age, ago, negated) {
      const guilty = takesAll(extreme, negated) ? parts : [decidingPart(view, age, ago)];
      return guilty.flatMap((part) => part.blame(view, age, agoOf(part, ago), negated));
    },
    ...(extreme === Math.min && { worstPart }),
  };
}

function temporal(syntax: Extract<Syntax, { window: Window }>, context: Context, skipped: number): Formula {
  const { op, window } = syntax;
  const [from, to] = context.ticksOf(window);
  const part = formulaOf(syntax.part, context, skipped + from);
  const [extreme, width] = [op === "always" ? Math.min : Math.max, to - from + 1];
  return {
    text: call(op, part.text, `[${window.join(", ")}]`),
    horizon: part.horizon + to,
    margin: slidingWindow(part.margin, width, extreme, context.keep),
    blame(view, age, ago, negated) {
      const oldest = ago + width - 1;
      const margins = Array.from({ length: width }, (_, i) => part.margin(view, age, oldest - i));
      const index = indexOfExtreme(margins, extreme);
      const readings = part.blame(view, age, oldest - index, negated);
      const isNearest = takesAll(extreme, negated) && !Number.isNaN(margins[index]);
      return isNearest ? readings.map((reading) => ({ ...reading, nearest: true })) : readings;
    },
  };
}

/** `skipped` is how many of the first ticks the windows around the condition never look at. */
export function formulaOf(syntax: Syntax, context: Context, skipped = 0): Formula {
  const inner = (part: Syntax): Formula => formulaOf(part, context, skipped);
  switch (syntax.op) {
    case "flag":
      return leaf(context.labelOf(syntax.source), [syntax.source], context.historyOf(syntax.source));
    case "above":
    case "below":
      return comparison(syntax.op, syntax.a, syntax.b, context);
    case "not":
      return negation(inner(syntax.part));
    case "and":
    case "or": {
      const parts = syntax.parts.map(inner);
      const text = call(syntax.op, ...parts.map((part) => part.text));
      return junction(text, parts, syntax.op === "and" ? Math.min : Math.max);
    }
    case "implies": {
      const [premise, conclusion] = syntax.parts.map(inner) as [Formula, Formula];
      const whole = junction(call("implies", premise.text, conclusion.text), [negation(premise), conclusion], Math.max);
      const margin: Signal = (view, age, ago) => premise.margin(view, age, ago + whole.horizon - premise.horizon);
      context.premises.push({ text: whole.text, margin, fromAge: whole.horizon + skipped });
      return whole;
    }
    default:
      return temporal(syntax, context, skipped);
  }
}
