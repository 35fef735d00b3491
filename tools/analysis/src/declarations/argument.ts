// The argument of a call, or a field or item of one. Its type sees through spreads and helper functions, and its syntax
// through annotations.
import { type CallExpression, Node, ts } from "ts-morph";
import { wrap } from "./calls.js";
import { type NodeInfo, nodeFrom } from "./nodes.js";
import { initializerOf, originOf } from "./origin.js";
import { checkerOf, hasFlag, tupleOf, valueType } from "./types.js";
import { type ReadInfo, readsOfEntry } from "./wiring.js";

export interface Argument {
  readonly type: ts.Type;
  /** Where it is written, or else the nearest thing that holds it. */
  readonly syntax: Node;
  readonly isWritten: boolean;
}

export const argumentAt = (syntax: Node): Argument => ({ type: valueType(syntax), syntax, isWritten: true });

const valueBehind = ({ syntax, isWritten }: Argument): Node | undefined =>
  isWritten ? originOf(syntax).value : undefined;

/** An object's fields, in the order of the text. `undefined` if the source does not show which it has. */
export function fieldsOf(argument: Argument | undefined): Map<string, Argument> | undefined {
  if (!argument) return undefined;
  const [checker, value] = [checkerOf(argument.syntax), valueBehind(argument)];
  const literal = Node.isObjectLiteralExpression(value) ? value : undefined;
  const type = literal ? valueType(literal) : argument.type;
  if (!hasFlag(type, ts.TypeFlags.Object) || checker.getIndexInfosOfType(type).length > 0) return undefined;
  // The type of a literal that spreads a record forgets the record.
  const spreads = literal?.getProperties().filter(Node.isSpreadAssignment) ?? [];
  if (!spreads.every((spread) => fieldsOf(argumentAt(spread.getExpression())))) return undefined;
  const fields = new Map<string, Argument>();
  for (const symbol of type.getProperties()) {
    const field = checker.getTypeOfSymbol(symbol);
    if (hasFlag(field, ts.TypeFlags.Undefined)) continue;
    if (symbol.flags & ts.SymbolFlags.Optional) return undefined;
    const declaration = symbol.valueDeclaration;
    const file = declaration && argument.syntax.getProject().getSourceFile(declaration.getSourceFile().fileName);
    const written = file && initializerOf(wrap(file, declaration));
    fields.set(symbol.name, { type: field, syntax: written ?? argument.syntax, isWritten: written !== undefined });
  }
  return fields;
}

/** A list's items. One that is left out has none. `undefined` if the source does not show them all. */
export function itemsOf(argument: Argument | undefined, within: readonly Node[] = []): Argument[] | undefined {
  if (!argument) return [];
  const literal = valueBehind(argument);
  // Within a generic function, the text has type parameters where the result's type has their values.
  const typed = tupleOf(checkerOf(argument.syntax), argument.type);
  if (!Node.isArrayLiteralExpression(literal) || within.includes(literal))
    return typed?.map((type) => ({ ...argument, type, isWritten: false }));
  const items = literal
    .getElements()
    .map((item) =>
      Node.isSpreadElement(item) ? itemsOf(argumentAt(item.getExpression()), [...within, literal]) : argumentAt(item),
    );
  if (items.includes(undefined)) return undefined;
  const isGeneric = literal.getFirstAncestor(({ compilerNode }) => ts.isFunctionLike(compilerNode)) !== undefined;
  return (items as Argument[][]).flat().map((item, at) => {
    const type = isGeneric ? typed?.[at] : undefined;
    return type && Node.isObjectLiteralExpression(item.syntax) ? { ...item, type, isWritten: false } : item;
  });
}

/** The text, number or boolean that an argument is sure to be. */
export function constantOf(argument: Argument | undefined): string | number | boolean | undefined {
  if (!argument) return undefined;
  const value = valueBehind(argument);
  for (const type of value ? [argument.type, valueType(value)] : [argument.type]) {
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    if (hasFlag(type, ts.TypeFlags.BooleanLiteral)) return checkerOf(argument.syntax).typeToString(type) === "true";
  }
  return undefined;
}

/** The node that an argument is, if the types can tell. */
export function nodeOfArgument(argument: Argument): NodeInfo | undefined {
  const origin = argument.isWritten ? originOf(argument.syntax) : { declaration: argument.syntax, value: undefined };
  return nodeFrom(argument.type, origin) ?? (origin.value && nodeFrom(valueType(origin.value), origin));
}

/** What an argument reads, if it is a dimension, a past read, a lang or a condition. */
export const readsOfArgument = ({ type, syntax }: Argument): ReadInfo[] => readsOfEntry(checkerOf(syntax), type) ?? [];

/** The options of a call that takes one object. */
export function optionsOfCall(call: CallExpression | undefined): Map<string, Argument> | undefined {
  const options = call?.getArguments()[0];
  return options && fieldsOf(argumentAt(options));
}
