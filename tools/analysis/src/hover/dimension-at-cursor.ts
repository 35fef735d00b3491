// Which dimension the text under a cursor stands for.
import { Node, type SourceFile, ts } from "ts-morph";
import { type DimensionInfo, dimensionAt } from "../declarations/dimensions.js";
import { chainOf, type Entry, functionOf, libraryName, type Spec, specOf } from "../declarations/spec.js";
import { checkerOf } from "../declarations/types.js";
import { keySyntax, returnedProperties } from "../problems/spec-problems.js";
import { keyOfBinding } from "../problems/undeclared-uses.js";

function dimensionOfKey(entries: readonly Entry[] | undefined, key: string | undefined): DimensionInfo | undefined {
  const entry = entries?.find((candidate) => key !== undefined && candidate.key === key);
  return entry && dimensionAt(chainOf(entry.syntax).head);
}

/** The key of `logic`'s argument that a name stands for: a binding, a use of one, or `args.key`. */
function argumentKey(spec: Spec, token: Node): string | undefined {
  const parameter = functionOf(spec)?.getParameters()[0]?.getNameNode();
  const parent = token.getParent();
  if (Node.isObjectBindingPattern(parameter)) {
    const used = checkerOf(token).resolveName(token.getText(), token.compilerNode, ts.SymbolFlags.Value, false);
    const isMember = Node.isPropertyAccessExpression(parent) && parent.getNameNode() === token;
    const binding = parameter
      .getElements()
      .find((element) => element === parent || (!isMember && element.compilerNode === used?.valueDeclaration));
    return binding && keyOfBinding(binding);
  }
  const isOfParameter =
    Node.isPropertyAccessExpression(parent) &&
    parent.getNameNode() === token &&
    parent.getExpression().getSymbol() === parameter?.getSymbol();
  return parameter && isOfParameter ? token.getText() : undefined;
}

/** The dimension whose value a name within `logic` holds, or that a key of its result sets. */
function dimensionInLogic(token: Node): DimensionInfo | undefined {
  const spec = token.getAncestors().flatMap((ancestor) => specOf(ancestor) ?? [])[0];
  if (!spec) return undefined;
  const returned = returnedProperties(spec).find((property) => keySyntax(property) === token);
  return returned
    ? dimensionOfKey(spec.estimates, returned.getSymbol()?.getName())
    : dimensionOfKey(spec.requires, argumentKey(spec, token));
}

/** The dimension that a name stands for. */
export function dimensionOfToken(token: Node): DimensionInfo | undefined {
  const parent = token.getParentOrThrow();
  if (Node.isStringLiteral(token))
    return ["sd", "param"].includes(libraryName(parent) ?? "") ? dimensionAt(parent) : dimensionInLogic(token);
  const isMember = Node.isPropertyAccessExpression(parent) && parent.getNameNode() === token;
  return dimensionAt(isMember ? parent : token) ?? dimensionInLogic(token);
}

/** The name or text at, or just before, an offset. */
export const tokenAt = (file: SourceFile, offset: number): Node | undefined =>
  [offset, offset - 1]
    .map((at) => file.getDescendantAtPos(at))
    .find((found) => (Node.isIdentifier(found) || Node.isStringLiteral(found)) && found.getStart() <= offset);
