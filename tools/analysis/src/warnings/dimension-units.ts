// The units of a node's dimensions. A unit is no part of a type, so it is traced to the call of `sd` that gives it.
import { ts } from "ts-morph";
import { isCall, isCode, methodOf, nameText } from "../data-flow/syntax.js";
import type { Tracer } from "../data-flow/tracer.js";
import type { Scope, Value, Values } from "../data-flow/value.js";
import { headsOf, nameIn, textIn } from "./call-options.js";

/** A dimension that has a unit. */
export interface DimensionUnit {
  readonly name: string;
  readonly unit: string;
  /** Its call of `sd` or `param`. */
  readonly declared: ts.Node;
}

export class DimensionUnits {
  private readonly known = new Map<Scope, Map<ts.Node, readonly DimensionUnit[]>>();

  constructor(private readonly tracer: Tracer) {}

  /** The dimension that a value is, if that has a unit. */
  of(value: Value): DimensionUnit[] {
    const { tracer } = this;
    if (value.is !== "made" || !["sd", "param"].includes(tracer.libraryName(value.syntax) ?? "")) return [];
    const [named, , options] = (value.syntax as ts.CallExpression).arguments.map((argument) =>
      tracer.valuesOf(argument, value.scope),
    );
    const name = textIn(named ?? []) ?? nameIn(value.syntax, tracer);
    const unit = textIn(tracer.memberOf(options ?? [], "unit"));
    return name && unit ? [{ name, unit, declared: value.syntax }] : [];
  }

  /** The dimension that a source reads unchanged. A lang may convert, so it has no unit. */
  sourceOf(values: Values): DimensionUnit | undefined {
    const [head, ...others] = headsOf(values, this.tracer);
    return head && others.length === 0 ? this.of(head)[0] : undefined;
  }

  /** The dimensions that a node, a list or an entry is made of, under the names that they have outside it. */
  within(values: Values): DimensionUnit[] {
    const all = values.flatMap((value) => {
      if (value.is !== "made" || isCode(value.syntax)) return [];
      const known = this.known.get(value.scope) ?? new Map<ts.Node, readonly DimensionUnit[]>();
      this.known.set(value.scope, known);
      if (!known.has(value.syntax))
        known.set(value.syntax, []).set(value.syntax, this.partsOf(value.syntax, value.scope));
      return known.get(value.syntax) ?? [];
    });
    return [...new Set(all)];
  }

  private partsOf(syntax: ts.Node, scope: Scope): DimensionUnit[] {
    const { tracer } = this;
    const inAll = (parts: readonly (ts.Node | undefined)[]): DimensionUnit[] =>
      this.within(parts.flatMap((part) => tracer.valuesOf(part, scope)));
    if (ts.isArrayLiteralExpression(syntax))
      return inAll(syntax.elements.map((element) => (ts.isSpreadElement(element) ? element.expression : element)));
    if (ts.isObjectLiteralExpression(syntax))
      return inAll(
        syntax.properties.map((part) =>
          ts.isSpreadAssignment(part) ? part.expression : ts.isPropertyAssignment(part) ? part.initializer : part.name,
        ),
      );
    if (!isCall(syntax)) return [];
    const kind = tracer.libraryName(syntax);
    if (kind === "sd" || kind === "param") return this.of({ is: "made", syntax, scope });
    if (kind !== "instance") return kind ? inAll(syntax.arguments ?? []) : inAll([methodOf(syntax)?.receiver]);
    const options = tracer.valuesOf(syntax.arguments?.[1], scope);
    const bindings = this.bindingsOf(options);
    const prefixes = tracer.memberOf(options, "prefix").filter((value) => !options.includes(value));
    const prefix = prefixes.length > 0 ? textIn(prefixes) : "";
    const unbound =
      prefix === undefined ? [] : inAll([syntax.arguments?.[0]]).filter(({ name }) => !bindings.has(name));
    return [
      ...unbound.map((measure) => ({ ...measure, name: prefix + measure.name })),
      ...this.within([...bindings.values()].flatMap(({ targets }) => targets)),
    ];
  }

  bindingsOf(options: Values): Map<string | undefined, { at: ts.Node; targets: Values }> {
    const { tracer } = this;
    const bind = tracer.memberOf(options, "bind").filter((value) => !options.includes(value));
    const properties = bind.flatMap((value) =>
      value.is === "made" && ts.isObjectLiteralExpression(value.syntax) ? value.syntax.properties : [],
    );
    return new Map(
      properties.map((at) => [
        nameText(at.name),
        { at, targets: at.name ? tracer.memberOf(bind, nameText(at.name)) : [] },
      ]),
    );
  }
}
