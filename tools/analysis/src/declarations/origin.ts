// Follows a name back to where its value is made.
import { type Symbol as MorphSymbol, Node, SyntaxKind } from "ts-morph";
import { usageOf } from "../project/source-files.js";
import { nameOfCallee } from "./calls.js";
import { checkerOf } from "./types.js";

export interface Origin {
  /** The last variable or property on the way, or the expression itself if it has no name. */
  readonly declaration: Node;
  /** What it is set to, such as the call of `node` or of a factory. A `declare const` has none. */
  readonly value: Node | undefined;
}

export interface Place {
  /** An absolute path. */
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

export function placeOf(syntax: Node): Place {
  const file = syntax.getSourceFile();
  const { line, character } = file.compilerNode.getLineAndCharacterOfPosition(syntax.getStart());
  return { file: file.getFilePath(), line: line + 1, column: character + 1 };
}

/** `syntax` without the parentheses, casts and `readonly` around it. */
export function unwrap(syntax: Node): Node {
  if (
    Node.isParenthesizedExpression(syntax) ||
    Node.isAsExpression(syntax) ||
    Node.isSatisfiesExpression(syntax) ||
    Node.isNonNullExpression(syntax) ||
    Node.isTypeAssertion(syntax)
  ) {
    return unwrap(syntax.getExpression());
  }
  const isWrapper =
    Node.isParenthesizedTypeNode(syntax) ||
    Node.isNamedTupleMember(syntax) ||
    (Node.isTypeOperatorTypeNode(syntax) && syntax.getOperator() === SyntaxKind.ReadonlyKeyword);
  return isWrapper ? unwrap(syntax.getTypeNode() as Node) : syntax;
}

export const resolveAlias = (symbol: MorphSymbol): MorphSymbol => symbol.getAliasedSymbol() ?? symbol;

/** The symbol that `syntax` only refers to, if it is a name. */
function referredBy(syntax: Node): MorphSymbol | undefined {
  if (Node.isTypeQuery(syntax)) return syntax.getExprName().getSymbol();
  if (Node.isTypeReference(syntax)) return syntax.getTypeArguments()[0] ? undefined : syntax.getTypeName().getSymbol();
  if (Node.isShorthandPropertyAssignment(syntax)) return syntax.getValueSymbol();
  if (Node.isElementAccessExpression(syntax)) {
    const key = syntax.getArgumentExpression();
    return Node.isStringLiteral(key) ? key.getSymbol() : undefined;
  }
  return Node.isIdentifier(syntax) || Node.isPropertyAccessExpression(syntax) ? syntax.getSymbol() : undefined;
}

export function initializerOf(declaration: Node): Node | undefined {
  if (Node.isVariableDeclaration(declaration) || Node.isPropertyAssignment(declaration)) {
    return declaration.getInitializer();
  }
  if (Node.isExportAssignment(declaration)) return declaration.getExpression();
  if (Node.isTypeAliasDeclaration(declaration)) return declaration.getTypeNode();
  if (Node.isShorthandPropertyAssignment(declaration)) return declaration;
  // CommonJS: `exports.name = value`.
  const assignment = Node.isPropertyAccessExpression(declaration) ? declaration.getParent() : declaration;
  return Node.isBinaryExpression(assignment) ? assignment.getRight() : undefined;
}

function follow(symbol: MorphSymbol | undefined, seen: Set<Node>): Origin | undefined {
  const target = symbol && resolveAlias(symbol);
  const declaration = target?.getValueDeclaration() ?? target?.getDeclarations()[0];
  // A member of an interface is the same for all its values, and so says nothing about this one.
  if (!declaration || seen.has(declaration) || Node.isInterfaceDeclaration(declaration.getParent())) return undefined;
  const initializer = initializerOf(declaration);
  const value = initializer && unwrap(initializer);
  return (value && follow(referredBy(value), seen.add(declaration))) ?? { declaration, value };
}

export const originOfSymbol = (symbol: MorphSymbol): Origin | undefined => follow(symbol, new Set());

/** Where the value of an expression or of a `typeof` comes from, through imports, re-exports and aliases. */
export function originOf(syntax: Node): Origin {
  const value = unwrap(syntax);
  return follow(referredBy(value), new Set()) ?? { declaration: value, value };
}

export const declaredName = (callee: Node): string | undefined =>
  nameOfCallee(callee.compilerNode, checkerOf(callee), usageOf(callee.getProject()).names);

/** The value of a property of an object that is written out, in place or under a name. */
export function propertyValue(object: Node | undefined, name: string): Node | undefined {
  const literal = object && originOf(object).value;
  if (!Node.isObjectLiteralExpression(literal)) return undefined;
  const property = literal.getProperties().find((candidate) => candidate.getSymbol()?.getName() === name);
  return property && initializerOf(property);
}

/** Whether syntax is the user's own, rather than a package's. */
export const isEditable = (syntax: Node): boolean =>
  !syntax.getSourceFile().isDeclarationFile() && !syntax.getSourceFile().isInNodeModules();
