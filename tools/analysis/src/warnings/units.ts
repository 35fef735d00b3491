// Warns where units disagree.
import { ts } from "ts-morph";
import { bare, isWithin, nameText } from "../data-flow/syntax.js";
import type { Tracer } from "../data-flow/tracer.js";
import type { Value, Values } from "../data-flow/value.js";
import { nameIn, optionsOf } from "./call-options.js";
import { type DimensionUnit, DimensionUnits } from "./dimension-units.js";
import type { Warning } from "./warning.js";

const CODE = "Conflicting_sd_unit";

/** The options of each estimator that must be in one unit, and what it does with them. */
const ALIKE: Readonly<Record<string, readonly (readonly [string, string, string, string])[]>> = {
  lowPass: [["filters", "input", "into", "output"]],
  movingAverage: [["filters", "input", "into", "output"]],
  slewLimit: [["filters", "input", "into", "output"]],
  pid: [
    ["compares", "setpoint", "with", "measured"],
    ["adds", "feedforward", "to", "output"],
  ],
};

const differ = (a: DimensionUnit, b: DimensionUnit): boolean => a.unit.replace(/\s/g, "") !== b.unit.replace(/\s/g, "");

const shown = ({ name, unit }: DimensionUnit): string => `"${name}" (${unit})`;

function clash(
  message: string,
  node: string | undefined,
  at: ts.Node,
  ...pair: [DimensionUnit, DimensionUnit]
): Warning {
  const related = pair.map(({ name, unit, declared }) => ({ at: declared, message: `"${name}" is in ${unit} here` }));
  return { node, sd: pair[1].name, message: `${CODE}: ${message}`, at, related };
}

/** The expressions that an argument is written out from, through any arrays and objects. */
function leavesOf(written: ts.Node): ts.Node[] {
  const syntax = bare(written);
  if (ts.isArrayLiteralExpression(syntax)) return syntax.elements.flatMap(leavesOf);
  if (ts.isObjectLiteralExpression(syntax)) return syntax.properties.flatMap(leavesOf);
  if (ts.isSpreadElement(syntax) || ts.isSpreadAssignment(syntax)) return leavesOf(syntax.expression);
  if (ts.isPropertyAssignment(syntax)) return leavesOf(syntax.initializer);
  return [ts.isShorthandPropertyAssignment(syntax) ? syntax.name : syntax];
}

export class Units {
  private readonly measures: DimensionUnits;

  constructor(private readonly tracer: Tracer) {
    this.measures = new DimensionUnits(tracer);
  }

  /** The disagreements that one call brings about. */
  clashesOf(call: ts.CallExpression): Warning[] {
    const kind = this.tracer.libraryName(call);
    if (kind === undefined) return [];
    return [
      ...(kind === "instance" ? this.misbound(call) : this.twoUnits(call)),
      ...(Object.hasOwn(ALIKE, kind) ? this.unlike(call, kind) : []),
    ];
  }

  /** One name with two units, reported at the innermost call that brings them together. */
  private twoUnits(call: ts.CallExpression): Warning[] {
    const { tracer, measures } = this;
    const first = new Map<string, DimensionUnit>();
    const warnings = new Map<string, Warning>();
    const meet = (part: Value, at: ts.Node): void => {
      const all = measures.within([part]);
      for (const measure of all) {
        const { name, unit } = measure;
        const other = first.get(name) ?? measure;
        first.set(name, other);
        if (!differ(other, measure) || warnings.has(name)) continue;
        if (all.some((own) => own.name === name && !differ(own, other))) continue;
        const guilty = part.is === "made" && measures.of(part).length === 0 ? part.syntax : call;
        const message = `"${name}" is declared in ${other.unit} and in ${unit}. Give it one unit, or rename one.`;
        warnings.set(name, clash(message, nameIn(guilty, tracer), at, other, measure));
      }
    };
    for (const leaf of call.arguments.flatMap(leavesOf))
      for (const value of tracer.valuesOf(leaf, tracer.scopes.outside))
        for (const part of this.elementsOf(value)) meet(part, leaf);
    return [...warnings.values()];
  }

  /** A list that is given by name is taken apart too. */
  private elementsOf(value: Value): Values {
    if (value.is !== "made" || !ts.isArrayLiteralExpression(value.syntax)) return [value];
    return value.syntax.elements.flatMap((element) =>
      this.tracer.valuesOf(ts.isSpreadElement(element) ? element.expression : element, value.scope),
    );
  }

  private misbound(call: ts.CallExpression): Warning[] {
    const { tracer } = this;
    const inner = this.measures.within(optionsOf(call, tracer));
    const node = nameIn(call, tracer);
    return [...this.measures.bindingsOf(tracer.valuesOf(call.arguments[1], tracer.scopes.outside))].flatMap(
      ([name, { at, targets }]) => {
        const target = this.measures.sourceOf(targets);
        const own = target && inner.find((measure) => measure.name === name && differ(measure, target));
        if (!own) return [];
        const message = `${node ?? "an instance"} binds ${shown(own)} to ${shown(target)}. Convert it in a node.`;
        return clash(message, node, isWithin(at, call) ? at : call, own, target);
      },
    );
  }

  private unlike(call: ts.CallExpression, kind: string): Warning[] {
    const { tracer } = this;
    const options = optionsOf(call, tracer);
    const node = nameIn(call, tracer);
    return (ALIKE[kind] ?? []).flatMap(([verb, from, preposition, to]) => {
      const [a, b] = [from, to].map((key) => this.measures.sourceOf(tracer.memberOf(options, key)));
      if (!a || !b || !differ(a, b)) return [];
      const [literal] = call.arguments;
      const at =
        literal &&
        ts.isObjectLiteralExpression(literal) &&
        literal.properties.find(({ name }) => nameText(name) === from);
      return clash(
        `${node ?? kind} ${verb} ${shown(a)} ${preposition} ${shown(b)}. Convert it with a lang.`,
        node,
        at || call,
        a,
        b,
      );
    });
  }
}
