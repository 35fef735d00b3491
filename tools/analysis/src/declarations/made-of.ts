// Follows a value through variables, imports and functions to all the syntax that goes into it.
import { Node, ts } from "ts-morph";
import { isVariable } from "../data-flow/syntax.js";
import { originOf } from "./origin.js";

/** The syntax that a value is made of, one step away: its parts, or what its name stands for. */
function partsOf(syntax: Node): Node[] {
  const isName = Node.isIdentifier(syntax) && isVariable(syntax.compilerNode);
  if (!isName && !Node.isPropertyAccessExpression(syntax) && !Node.isShorthandPropertyAssignment(syntax))
    return ts.isTypeNode(syntax.compilerNode) ? [] : syntax.forEachChildAsArray();
  const { value, declaration } = originOf(syntax);
  const source = Node.isFunctionDeclaration(declaration) ? declaration : value;
  return source && !source.getSourceFile().isDeclarationFile() ? [source] : [];
}

/** All the user's syntax that a value is made of, through any variables, imports and functions. */
export function madeOf(value: Node): ReadonlySet<Node> {
  const reached = new Set([value]);
  for (const syntax of reached) for (const part of partsOf(syntax)) reached.add(part);
  return reached;
}
