// A piece of a call's argument. Its type sees through spreads and helper functions, and its syntax through annotations.
import { Node, ts } from "ts-morph";
import { wrap } from "./calls.js";
import { type NodeInfo, nodeFrom } from "./nodes.js";
import { initializerOf, originOf } from "./origin.js";
import { checkerOf, hasFlag, tupleOf, valueType } from "./types.js";

export interface Piece {
  readonly type: ts.Type;
  /** Where it is written, or else the nearest thing that holds it. */
  readonly syntax: Node;
  readonly isWritten: boolean;
}

export const pieceAt = (syntax: Node): Piece => ({ type: valueType(syntax), syntax, isWritten: true });

const valueBehind = ({ syntax, isWritten }: Piece): Node | undefined =>
  isWritten ? originOf(syntax).value : undefined;

/** An object's fields, in the order of the text. `undefined` if the source does not show which it has. */
export function fieldsOf(piece: Piece | undefined): Map<string, Piece> | undefined {
  if (!piece) return undefined;
  const [checker, value] = [checkerOf(piece.syntax), valueBehind(piece)];
  const literal = Node.isObjectLiteralExpression(value) ? value : undefined;
  const type = literal ? valueType(literal) : piece.type;
  if (!hasFlag(type, ts.TypeFlags.Object) || checker.getIndexInfosOfType(type).length > 0) return undefined;
  // The type of a literal that spreads a record forgets the record.
  const spreads = literal?.getProperties().filter(Node.isSpreadAssignment) ?? [];
  if (!spreads.every((spread) => fieldsOf(pieceAt(spread.getExpression())))) return undefined;
  const fields = new Map<string, Piece>();
  for (const symbol of type.getProperties()) {
    const field = checker.getTypeOfSymbol(symbol);
    if (hasFlag(field, ts.TypeFlags.Undefined)) continue;
    if (symbol.flags & ts.SymbolFlags.Optional) return undefined;
    const declaration = symbol.valueDeclaration;
    const file = declaration && piece.syntax.getProject().getSourceFile(declaration.getSourceFile().fileName);
    const written = file && initializerOf(wrap(file, declaration));
    fields.set(symbol.name, { type: field, syntax: written ?? piece.syntax, isWritten: written !== undefined });
  }
  return fields;
}

/** A list's items. One that is left out has none. `undefined` if the source does not show them all. */
export function itemsOf(piece: Piece | undefined, within: readonly Node[] = []): Piece[] | undefined {
  if (!piece) return [];
  const literal = valueBehind(piece);
  // Within a generic function, the text has type parameters where the result's type has their values.
  const typed = tupleOf(checkerOf(piece.syntax), piece.type);
  if (!Node.isArrayLiteralExpression(literal) || within.includes(literal))
    return typed?.map((type) => ({ ...piece, type, isWritten: false }));
  const items = literal
    .getElements()
    .map((item) =>
      Node.isSpreadElement(item) ? itemsOf(pieceAt(item.getExpression()), [...within, literal]) : pieceAt(item),
    );
  if (items.includes(undefined)) return undefined;
  const isGeneric = literal.getFirstAncestor(({ compilerNode }) => ts.isFunctionLike(compilerNode)) !== undefined;
  return (items as Piece[][]).flat().map((item, at) => {
    const type = isGeneric ? typed?.[at] : undefined;
    return type && Node.isObjectLiteralExpression(item.syntax) ? { ...item, type, isWritten: false } : item;
  });
}

/** The text, number or boolean that a piece is sure to be. */
export function constantOf(piece: Piece | undefined): string | number | boolean | undefined {
  if (!piece) return undefined;
  const value = valueBehind(piece);
  for (const type of value ? [piece.type, valueType(value)] : [piece.type]) {
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    if (hasFlag(type, ts.TypeFlags.BooleanLiteral)) return checkerOf(piece.syntax).typeToString(type) === "true";
  }
  return undefined;
}

/** The node that a piece is, if the types can tell. */
export function nodeOfPiece(piece: Piece): NodeInfo | undefined {
  const origin = piece.isWritten ? originOf(piece.syntax) : { declaration: piece.syntax, value: undefined };
  return nodeFrom(piece.type, origin) ?? (origin.value && nodeFrom(valueType(origin.value), origin));
}
