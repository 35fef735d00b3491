// The problems within one node or lang. The compiler stops at the first; these are all of them.
import { messages } from "@sd-logic/core/internal";
import { Node, SyntaxKind, ts } from "ts-morph";
import { unwrap } from "../declarations/origin.js";
import { type Entry, functionOf, type Spec } from "../declarations/spec.js";
import { checkerOf, hasFlag, membersOf, propertyOf, textOf, typeAt } from "../declarations/types.js";
import { type Cause, codeOf, type Problem, type Related, siteOf } from "./problem.js";
import { undeclaredUses } from "./undeclared-uses.js";

function problem(spec: Spec, message: string, sd: string | undefined, at: Node, more?: Partial<Problem>): Problem {
  const node = spec.kind === "lang" ? undefined : spec.name;
  return { code: codeOf(message), node, sd, message, site: siteOf(at), owner: spec.call, related: [], ...more };
}

const link = ({ syntax }: Entry, message: string): { related: Related[] } => ({
  related: [{ site: siteOf(syntax), message }],
});

function dimensionName({ type, syntax }: Entry): string | undefined {
  const checker = checkerOf(syntax);
  return textOf(propertyOf(checker, propertyOf(checker, type, "~reads"), "name"));
}

/** Each entry whose `textFor` an earlier one has, with that text and the earlier entry. */
function repeats(entries: readonly Entry[], textFor: (entry: Entry) => string | undefined): [Entry, string, Entry][] {
  const texts = entries.map(textFor);
  return entries.flatMap((entry, at): [Entry, string, Entry][] => {
    const text = texts[at];
    const first = texts.indexOf(text);
    return text !== undefined && first < at ? [[entry, text, entries[first] as Entry]] : [];
  });
}

function repeatProblems(spec: Spec): Problem[] {
  const { name, requires = [], estimates = [] } = spec;
  const twice = repeats(estimates, dimensionName);
  const once = estimates.filter((entry) => !twice.some(([repeated]) => repeated === entry));
  return [
    ...twice.map(([entry, sd, first]) =>
      problem(
        spec,
        messages.overwriting(name, sd, name),
        sd,
        entry.syntax,
        link(first, `"${sd}" is first listed here`),
      ),
    ),
    ...[requires, once]
      .flatMap((entries) => repeats(entries, ({ key }) => key))
      .map(([entry, key, first]) =>
        problem(spec, messages.duplicateKey(name, key), key, entry.syntax, link(first, `"${key}" is first used here`)),
      ),
  ];
}

/** The properties of the object literals that a spec's function returns. */
export function returnedProperties(spec: Spec): Node[] {
  const logic = functionOf(spec);
  const body = logic?.getBody();
  if (!body || spec.kind === "task") return [];
  const isOwn = (syntax: Node): boolean =>
    syntax.getFirstAncestor(({ compilerNode }) => ts.isFunctionLike(compilerNode)) === logic;
  const results = Node.isBlock(body)
    ? body
        .getDescendantsOfKind(SyntaxKind.ReturnStatement)
        .filter(isOwn)
        .flatMap((statement) => statement.getExpression() ?? [])
    : [body];
  const propertiesOf = (result: Node): Node[] => {
    if (Node.isConditionalExpression(result))
      return [result.getWhenTrue(), result.getWhenFalse()].map(unwrap).flatMap(propertiesOf);
    return Node.isObjectLiteralExpression(result) ? result.getProperties() : [];
  };
  return results.map(unwrap).flatMap(propertiesOf);
}

/** The key of a property as it is written. */
export const keySyntax = (property: Node): Node => (Node.hasName(property) ? property.getNameNode() : property);

/** Results whose keys the types do not list are left to the compiler. */
const isOpaque = (checker: ts.TypeChecker, result: ts.Type): boolean =>
  hasFlag(result, ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable) ||
  (hasFlag(result, ts.TypeFlags.Object | ts.TypeFlags.Intersection) && checker.getIndexInfosOfType(result).length > 0);

/** The keys of a result that is plain data. An instance of a class would give a flood of methods. */
function keysOf(result: ts.Type): string[] {
  const properties = hasFlag(result, ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? result.getProperties() : [];
  const isPlain = properties.every(({ flags }) => (flags & ts.SymbolFlags.Method) === 0);
  return isPlain ? properties.map(({ name }) => name).filter((name) => !name.startsWith("__@")) : [];
}

function resultProblems(spec: Spec): Problem[] {
  const { name, logic, estimates } = spec;
  if (!logic || spec.kind === "task") return [];
  const checker = checkerOf(logic);
  const [signature] = typeAt(
    Node.isPropertyAssignment(logic) ? logic.getInitializerOrThrow() : keySyntax(logic),
  ).getCallSignatures();
  const results = membersOf(signature?.getReturnType()).filter((result) => !isOpaque(checker, result));
  const isPromise = (result: ts.Type): boolean =>
    (propertyOf(checker, result, "then")?.getCallSignatures().length ?? 0) > 0;
  if (results.some(isPromise)) return [problem(spec, messages.asyncLogic(name), undefined, keySyntax(logic))];
  if ((spec.kind !== "node" && spec.kind !== "input") || !estimates?.every(({ key }) => key !== undefined)) return [];

  const lacks = (result: ts.Type, key: string): boolean =>
    ((result.getProperty(key)?.flags ?? ts.SymbolFlags.Optional) & ts.SymbolFlags.Optional) !== 0;
  const missing = estimates.flatMap((entry) => {
    const sd = dimensionName(entry);
    if (sd === undefined || !results.some((result) => lacks(result, entry.key as string))) return [];
    return problem(spec, messages.missingSd(name, sd), sd, keySyntax(logic), link(entry, `"${sd}" is listed here`));
  });
  const extra = [...new Set(results.flatMap(keysOf))]
    .filter((key) => !estimates.some((entry) => entry.key === key))
    .map((key) => {
      const written = returnedProperties(spec).find((property) => property.getSymbol()?.getName() === key);
      return problem(spec, messages.extraSd(name, key), key, keySyntax(written ?? logic), {
        cause: { is: "extra", spec, key },
      });
    });
  return [...missing, ...extra];
}

function undeclaredProblems(spec: Spec): Problem[] {
  return undeclaredUses(spec).map(({ key, sd, at, bareUses }) => {
    const isListed = spec.requires?.some((entry) => entry.key === key);
    const message = isListed
      ? `Undeclared_req: ${spec.name} uses the dimension "${sd}" as if it were its value. Take the value from the argument.`
      : `Undeclared_req: ${spec.name} uses "${sd}" but does not require it. Add it to requires.`;
    const cause: Cause = { is: "undeclared", spec, key, bareUses };
    return problem(spec, message, sd, at, { cause });
  });
}

export const specProblems = (spec: Spec): Problem[] => [
  ...repeatProblems(spec),
  ...resultProblems(spec),
  ...undeclaredProblems(spec),
];
