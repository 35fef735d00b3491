// The syntax that assigns to a variable or changes an object.
import { ts } from "ts-morph";
import { CHANGERS, CHANGING_METHOD, COLLECTIONS } from "./built-ins.js";
import { bare, isAccess, memoized, methodOf, rootOf, walk } from "./syntax.js";

export interface Write {
  /** The assignment or the call. */
  readonly syntax: ts.Node;
  /** A variable or a member that is assigned to; for a call, the object that it changes. */
  readonly target: ts.Node;
  /** What a plain `=` assigns. */
  readonly value: ts.Node | undefined;
}

const { SyntaxKind } = ts;

const isAssignment = (syntax: ts.Node): syntax is ts.BinaryExpression =>
  ts.isBinaryExpression(syntax) &&
  syntax.operatorToken.kind >= SyntaxKind.FirstAssignment &&
  syntax.operatorToken.kind <= SyntaxKind.LastAssignment;

/** The targets on the left of an assignment, which may take a value apart. */
function targetsIn(left: ts.Node): ts.Node[] {
  const target = bare(left);
  if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(targetsIn);
  if (ts.isObjectLiteralExpression(target)) return target.properties.flatMap(targetsIn);
  if (ts.isSpreadElement(target) || ts.isSpreadAssignment(target)) return targetsIn(target.expression);
  if (ts.isPropertyAssignment(target)) return targetsIn(target.initializer);
  if (ts.isShorthandPropertyAssignment(target)) return [target.name];
  if (isAssignment(target)) return targetsIn(target.left);
  return ts.isIdentifier(target) || isAccess(target) ? [target] : [];
}

function targetsOf(syntax: ts.Node): readonly ts.Node[] {
  if (isAssignment(syntax)) return targetsIn(syntax.left);
  if (ts.isDeleteExpression(syntax)) return targetsIn(syntax.expression);
  if (ts.isPrefixUnaryExpression(syntax) || ts.isPostfixUnaryExpression(syntax)) {
    const isStep = syntax.operator === SyntaxKind.PlusPlusToken || syntax.operator === SyntaxKind.MinusMinusToken;
    return isStep ? targetsIn(syntax.operand) : [];
  }
  if (!ts.isCallExpression(syntax)) return [];
  const { name = "", receiver } = methodOf(syntax) ?? {};
  if (receiver && ts.isIdentifier(receiver) && CHANGERS.has(`${receiver.text}.${name}`))
    return syntax.arguments.slice(0, 1);
  return receiver && CHANGING_METHOD.test(name) ? [receiver] : [];
}

/** What one piece of syntax writes, by the look of it. */
export function writesOf(syntax: ts.Node): Write[] {
  const isPlain = isAssignment(syntax) && syntax.operatorToken.kind === SyntaxKind.EqualsToken;
  return targetsOf(syntax).map((target) => ({
    syntax,
    target,
    value: isPlain && bare(syntax.left) === target ? syntax.right : undefined,
  }));
}

/** Whether it gives a variable a new value, rather than changing an object. */
export const isReassignment = ({ syntax, target }: Write): boolean =>
  !ts.isCallExpression(syntax) && ts.isIdentifier(target);

/** Whether it really writes: a method named `set` or `add` may be that of an immutable class. */
export function isReal({ syntax, target }: Write, checker: ts.TypeChecker): boolean {
  if (!ts.isCallExpression(syntax) || syntax.arguments[0] === target) return true;
  const declaration = checker.getSymbolAtLocation(bare(syntax.expression))?.declarations?.[0];
  // Without a type, a method that only arrays have, or whose result is dropped, is taken to change its object.
  if (!declaration)
    return (
      !/^(add|delete|clear|set|write)/.test(methodOf(syntax)?.name ?? "") || ts.isExpressionStatement(syntax.parent)
    );
  return ts.isInterfaceDeclaration(declaration.parent) && COLLECTIONS.test(declaration.parent.name.text);
}

/** A file's writes in the order of the text, by the name that their target begins with. */
export const writesIn: (file: ts.SourceFile) => ReadonlyMap<string, readonly Write[]> = memoized((file) => {
  const byName = new Map<string, Write[]>();
  walk(file, (syntax): undefined => {
    for (const write of writesOf(syntax)) {
      const { root } = rootOf(write.target);
      if (ts.isIdentifier(root) && !byName.get(root.text)?.push(write)) byName.set(root.text, [write]);
    }
  });
  return byName;
});
