// Questions that a graph asks of the syntax around a node.

import { Node } from "ts-morph";
import { originOf } from "../declarations/origin.js";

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
