// Questions that a graph asks of the syntax around a node.

import { type CallExpression, Node, SyntaxKind, ts } from "ts-morph";
import { BEHAVIOURS } from "../declarations/chart.js";
import { declaredName, originOf } from "../declarations/origin.js";

/** How many factories deep a node is followed. */
const MAX_FACTORIES = 8;

/** What a function returns, if it does so in one place. */
function resultOf(factory: Node): Node | undefined {
  const body = factory.getLastChildByKind(SyntaxKind.Block);
  if (!body) return Node.isArrowFunction(factory) ? factory.getBody() : undefined;
  const returns = body
    .getDescendantsOfKind(SyntaxKind.ReturnStatement)
    .filter(({ compilerNode }) => ts.findAncestor(compilerNode, ts.isFunctionLike) === factory.compilerNode);
  return returns.length === 1 ? returns[0]?.getExpression() : undefined;
}

const MAKERS = ["model", "dynamicModel", "input", "output", "every", "subsystem", "instance", "task", ...BEHAVIOURS];

/** `paths` may lead to the library's source. That, unlike a user's function of the same name, does not import it. */
function isLibrary(callee: Node, declaration: Node): boolean {
  const file = declaration.getSourceFile();
  const imports = file.getImportStringLiterals().map((literal) => literal.getLiteralValue());
  return MAKERS.includes(declaredName(callee) ?? "") && !imports.includes("sd-logic");
}

/** The library's call that makes a value, found through the user's own factories, whose bodies are in view. */
export function libraryCallOf(value: Node | undefined, depth = 0): CallExpression | undefined {
  if (!Node.isCallExpression(value) || depth > MAX_FACTORIES) return undefined;
  const callee = originOf(value.getExpression());
  if (isLibrary(value.getExpression(), callee.declaration)) return value;
  const result = resultOf(callee.value ?? callee.declaration);
  return result && libraryCallOf(originOf(result).value, depth + 1);
}

/** The number or text that an expression is sure to be. */
export function literalOf(syntax: Node | undefined): unknown {
  if (!syntax) return undefined;
  return syntax.getType().getLiteralValue() ?? originOf(syntax).value?.getType().getLiteralValue();
}

/** The keys and values of an object, if it is written out in full. */
export function propertiesOf(syntax: Node | undefined): [string, Node][] | undefined {
  const literal = syntax && originOf(syntax).value;
  if (!Node.isObjectLiteralExpression(literal)) return undefined;
  const entries = literal.getProperties().flatMap((property): [string, Node][] => {
    const isPlain = Node.isPropertyAssignment(property) || Node.isShorthandPropertyAssignment(property);
    const key = property.getSymbol()?.getName();
    const value = Node.isPropertyAssignment(property) ? property.getInitializer() : property;
    return isPlain && key !== undefined && value ? [[key, value]] : [];
  });
  return entries.length === literal.getProperties().length ? entries : undefined;
}
