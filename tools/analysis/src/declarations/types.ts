// Small questions to the compiler's checker. Its own types are used, since wrapping each in ts-morph's is slow.
import { Node, ts } from "ts-morph";

export const checkerOf = (syntax: Node): ts.TypeChecker => syntax.getProject().getTypeChecker().compilerObject;

export const typeAt = (syntax: Node): ts.Type => checkerOf(syntax).getTypeAtLocation(syntax.compilerNode);

/** The type of a property's value, as `propertyValue` gives it. */
export const valueType = (value: Node): ts.Type =>
  typeAt(Node.isShorthandPropertyAssignment(value) ? value.getNameNode() : value);

/** A type as an editor would show it. `near` is any syntax of its project. */
export const typeText = (type: ts.Type, near: Node): string => checkerOf(near).typeToString(type);

export const hasFlag = (type: ts.Type, flags: ts.TypeFlags): boolean => (type.flags & flags) !== 0;

/** Any other `any` than the plain one is what the compiler makes of a name or a module that it cannot find. */
export const isUnresolved = (checker: ts.TypeChecker, type: ts.Type): boolean =>
  hasFlag(type, ts.TypeFlags.Any) && type !== checker.getAnyType();

/** The members of a union. `never` has none, and any other type is its own. */
export const membersOf = (type: ts.Type | undefined): readonly ts.Type[] =>
  !type || hasFlag(type, ts.TypeFlags.Never) ? [] : type.isUnion() ? type.types : [type];

export function propertyOf(checker: ts.TypeChecker, type: ts.Type | undefined, name: string): ts.Type | undefined {
  const symbol = type && checker.getPropertyOfType(checker.getApparentType(type), name);
  return symbol && checker.getTypeOfSymbol(symbol);
}

export const hasProperties = (checker: ts.TypeChecker, type: ts.Type, ...names: string[]): boolean =>
  names.every((name) => checker.getPropertyOfType(checker.getApparentType(type), name));

/** The one text that a type allows. */
export const textOf = (type: ts.Type | undefined): string | undefined =>
  type?.isStringLiteral() ? type.value : undefined;

/** The elements of a tuple of a fixed length. */
export function tupleOf(checker: ts.TypeChecker, type: ts.Type | undefined): readonly ts.Type[] | undefined {
  if (!type || !checker.isTupleType(type)) return undefined;
  const { elementFlags } = (type as ts.TupleTypeReference).target;
  if (elementFlags.some((flags) => flags !== ts.ElementFlags.Required)) return undefined;
  return checker.getTypeArguments(type as ts.TypeReference).slice(0, elementFlags.length);
}

/** Every type that an element of an array or tuple may have, in order if there is one. */
export const elementsOf = (checker: ts.TypeChecker, type: ts.Type | undefined): readonly ts.Type[] =>
  tupleOf(checker, type) ?? membersOf(type && checker.getIndexTypeOfType(type, ts.IndexKind.Number));

/** Orders texts the same way in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
