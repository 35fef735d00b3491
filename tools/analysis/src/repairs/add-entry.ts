// Adds a dimension to a node's `estimates` or `requires`.
import { Node, SyntaxKind, type ts } from "ts-morph";
import { propertyValue } from "../declarations/origin.js";
import { functionOf, propertyNamed, type Spec } from "../declarations/spec.js";
import { checkerOf, propertyOf, textOf } from "../declarations/types.js";
import { dimensionOf } from "../declarations/wiring.js";
import { appendTo } from "./append-to.js";
import { fallbackFor } from "./default-value.js";
import type { Edit } from "./edit.js";
import { candidatesAt, expressionFor } from "./exported-values.js";
import { homeOf, Imports, specifierOf } from "./imports.js";
import { accessText, after, keyText, propertyBefore, quoted, type Repair, replace } from "./repair.js";
import { insertEntry } from "./rewrite-list.js";

/** A dimension that a key may mean. */
interface Choice {
  readonly sd: string;
  readonly type: ts.Type;
  readonly isParam: boolean;
  /** An expression for it, valid once `imports` are applied. */
  readonly name: string;
  readonly imports: Imports;
  /** Tells it from the other choices, if there are any. */
  readonly from: string;
}

/** The dimensions named `key`, else the one in a variable of that name. Those closest to hand hide the rest. */
function choicesFor({ call }: Spec, key: string): Choice[] {
  const checker = checkerOf(call);
  const all = candidatesAt(call).flatMap((candidate) => {
    const dimension = dimensionOf(checker, candidate.type);
    return dimension
      ? {
          ...candidate,
          sd: dimension.sd,
          type: dimension.type,
          isParam: candidate.type.getProperty("~param") !== undefined,
        }
      : [];
  });
  const named = all.filter(({ sd }) => sd === key);
  const tiers = [
    named.filter(({ local }) => local).slice(0, 1),
    all.filter(({ local }) => local === key),
    named.filter(({ isNear }) => isNear),
    named,
    all.filter(({ symbol, member = symbol }) => member.name === key),
  ];
  const best = tiers.find((tier) => tier.length > 0) ?? [];
  return best.flatMap((candidate) => {
    const { sd, type, symbol, isParam } = candidate;
    const imports = new Imports(call);
    const name = expressionFor(candidate, imports, key, call);
    const home = homeOf(symbol, call);
    const from = home && best.length > 1 ? ` (from ${specifierOf(home, call.getSourceFile())})` : "";
    return name ? { sd, type, isParam, name, imports, from } : [];
  });
}

/** Adds an entry to one of a spec's lists, and the list too if there is none. */
const addTo = ({ object, logic }: Spec, property: string, entry: string): Edit[] =>
  propertyValue(object, property)
    ? appendTo(object, property, entry)
    : [propertyBefore((propertyNamed(object, "estimates") ?? logic) as Node, `${property}: [${entry}]`)];

const keyed = (entry: string, sd: string, key: string, near: Node): string =>
  sd === key ? entry : `${entry}.as(${quoted(key, near)})`;

function estimatesDimension({ estimates = [], call }: Spec, sd: string): boolean {
  const checker = checkerOf(call);
  return estimates.some(({ type }) => textOf(propertyOf(checker, propertyOf(checker, type, "~reads"), "name")) === sd);
}

export function estimateRepairs(spec: Spec, key: string): Repair[] {
  return choicesFor(spec, key).flatMap(({ sd, isParam, name, imports, from }) => {
    const edits =
      isParam || estimatesDimension(spec, sd) ? [] : addTo(spec, "estimates", keyed(name, sd, key, spec.call));
    const title = `Add "${sd}" to the estimates of ${spec.name}${from}`;
    return edits.length > 0 ? { title, automatic: false, edits: [...edits, ...imports.edits()] } : [];
  });
}

/** Makes bare names stand for the argument's property `key`. */
function takeFromArgument(spec: Spec, key: string, bareUses: readonly Node[]): Edit[] {
  const logic = functionOf(spec);
  const local = bareUses[0]?.getText();
  if (!logic || local === undefined) return [];
  const binding = local === key ? key : `${keyText(key, logic)}: ${local}`;
  const parameter = logic.getParameters()[0]?.getNameNode();
  if (!parameter) return [after(logic.getFirstChildByKindOrThrow(SyntaxKind.OpenParenToken), `{ ${binding} }`)];
  if (Node.isObjectBindingPattern(parameter)) {
    const elements = parameter.getElements();
    if (elements.length === 0) return [replace(parameter, `{ ${binding} }`)];
    return insertEntry(
      parameter.compilerNode,
      binding,
      elements.filter((element) => !element.getDotDotDotToken()).length,
    );
  }
  const access = accessText(key, logic);
  return bareUses.map((use) =>
    replace(
      use,
      `${Node.isShorthandPropertyAssignment(use.getParent()) ? `${local}: ` : ""}${parameter.getText()}${access}`,
    ),
  );
}

export function requireRepairs(spec: Spec, key: string, bareUses: readonly Node[]): Repair[] {
  const taking = takeFromArgument(spec, key, bareUses);
  if (spec.requires?.some((entry) => entry.key === key)) {
    return [{ title: `Take "${key}" from the argument of ${spec.name}`, automatic: false, edits: taking }];
  }
  const repair = (what: string, entry: string | undefined, imports: Imports, from = ""): Repair[] => {
    const edits = entry ? addTo(spec, "requires", entry) : [];
    const title = `Add ${what} to the requires of ${spec.name}${from}`;
    return edits.length > 0 ? [{ title, automatic: false, edits: [...edits, ...taking, ...imports.edits()] }] : [];
  };
  const choices = choicesFor(spec, key);
  if (choices.length === 0 && ["random", "clock", "elapsed", "rsh"].includes(key)) {
    const imports = new Imports(spec.call);
    const name = imports.library(key === "rsh" ? "fullRsh" : key);
    return repair(key, name && (key === "rsh" ? `${name}()` : name), imports);
  }
  return choices.flatMap(({ sd, type, name, imports, from }) => {
    if (!estimatesDimension(spec, sd)) return repair(`"${sd}"`, keyed(name, sd, key, spec.call), imports, from);
    // A node cannot need this tick what it estimates itself.
    const fallback = fallbackFor(type, spec.call, (helper) => imports.library(helper));
    return repair(
      `the previous "${sd}"`,
      fallback && keyed(`${name}.past(1, ${fallback})`, sd, key, spec.call),
      imports,
      from,
    );
  });
}
