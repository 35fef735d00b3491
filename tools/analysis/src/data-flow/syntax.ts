// Small questions about the compiler's own syntax trees. Tracing visits too much of them to wrap each in ts-morph's.
import { ts } from "ts-morph";

export type Code = ts.FunctionLikeDeclaration & { readonly body: ts.Node };
export type Call = ts.CallExpression | ts.NewExpression;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export const isCode = (syntax: ts.Node): syntax is Code =>
  ts.isFunctionLike(syntax) && (syntax as Code).body !== undefined;

export const isCall = (syntax: ts.Node): syntax is Call => ts.isCallExpression(syntax) || ts.isNewExpression(syntax);

export const isAccess = (syntax: ts.Node): syntax is Access =>
  ts.isPropertyAccessExpression(syntax) || ts.isElementAccessExpression(syntax);

const isWrapper = (syntax: ts.Node): syntax is ts.ParenthesizedExpression =>
  ts.isParenthesizedExpression(syntax) ||
  ts.isAssertionExpression(syntax) ||
  ts.isSatisfiesExpression(syntax) ||
  ts.isNonNullExpression(syntax);

/** An expression without the parentheses and casts around it. */
export const bare = (syntax: ts.Node): ts.Node => (isWrapper(syntax) ? bare(syntax.expression) : syntax);

/** An expression with them. */
export const wrapped = (syntax: ts.Node): ts.Node => (isWrapper(syntax.parent) ? wrapped(syntax.parent) : syntax);

/** The function that `syntax` lies in. */
export const containerOf = (syntax: ts.Node): Code | undefined => ts.findAncestor(syntax.parent, isCode);

export const isWithin = (syntax: ts.Node, outer: ts.Node): boolean =>
  ts.findAncestor(syntax, (ancestor) => ancestor === outer) !== undefined;

/** The text of a property's name, if it is not computed. */
export const nameText = (name: ts.Node | undefined): string | undefined =>
  name && (ts.isMemberName(name) || ts.isLiteralExpression(name)) ? name.text : undefined;

export function keyOf(access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  return ts.isLiteralExpression(access.argumentExpression) ? access.argumentExpression.text : undefined;
}

/** The name of the method that `call` calls, and what it is called on. */
export function methodOf(call: Call): { name: string | undefined; receiver: ts.Node } | undefined {
  const callee = bare(call.expression);
  return ts.isCallExpression(call) && isAccess(callee)
    ? { name: keyOf(callee), receiver: callee.expression }
    : undefined;
}

/** `a` of `a.b[c]`, and `b` if it is written out. */
export function rootOf(syntax: ts.Node, key?: string): { root: ts.Node; key: string | undefined } {
  const inner = bare(syntax);
  return isAccess(inner) ? rootOf(inner.expression, keyOf(inner)) : { root: inner, key };
}

/** Whether an identifier is read as a variable, rather than naming a property, a label or a declaration. */
export function isVariable(name: ts.Identifier): boolean {
  const parent = name.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ts.isShorthandPropertyAssignment(parent) || ![parent.name, parent.propertyName, parent.label].includes(name);
}

/** Visits all that runs within `syntax`, short of what lies in syntax for which `visit` gives false. */
export function walk(syntax: ts.Node, visit: (syntax: ts.Node) => boolean | undefined): void {
  if (ts.isTypeNode(syntax) || visit(syntax) === false) return;
  ts.forEachChild(syntax, (child) => walk(child, visit));
}

/** The expressions that a function returns. */
export function resultsOf({ body }: Code): ts.Node[] {
  if (!ts.isBlock(body)) return [body];
  const results: ts.Node[] = [];
  walk(body, (syntax) => {
    if (ts.isReturnStatement(syntax) && syntax.expression) results.push(syntax.expression);
    return !ts.isExpression(syntax) && !isCode(syntax);
  });
  return results;
}

/** Remembers what `compute` gives for each object. A tree never changes, so this holds from edit to edit. */
export function memoized<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}

/** Every call in a file, in the order of the text. */
export const callsIn: (file: ts.SourceFile) => readonly ts.CallExpression[] = memoized((file) => {
  const calls: ts.CallExpression[] = [];
  walk(file, (syntax) => void (ts.isCallExpression(syntax) && calls.push(syntax)));
  return calls;
});
