// The dimensions and nodes that a repair could name: those in scope, and those that the project exports.
import { type Node, type SourceFile, ts } from "ts-morph";
import { checkerOf } from "../declarations/types.js";
import { distinct } from "../problems/problem.js";
import { usageOf } from "../project/source-files.js";
import { type Imports, resolved, valuesInScope } from "./imports.js";
import { accessText } from "./repair.js";

/** A value that a repair could name. */
export interface Candidate {
  /** Its variable, or that of the object that holds it. */
  readonly symbol: ts.Symbol;
  /** Its property in that object, as in `dimensions.speed`. */
  readonly member?: ts.Symbol;
  readonly type: ts.Type;
  /** Its name at the site, if it has one already. */
  readonly local: string | undefined;
  /** Whether the site's file declares it, or imports a module that exports it. */
  readonly isNear: boolean;
}

const isTest = (file: SourceFile): boolean => /\.(test|spec)(-d)?\.\w+$/.test(file.getBaseName());

/** The variable that `const other = name`, `{ other: name }` or `{ name }` only renames. */
function original(checker: ts.TypeChecker, symbol: ts.Symbol, seen: readonly ts.Symbol[] = []): ts.Symbol {
  const target = resolved(checker, symbol);
  const declaration = target.declarations?.[0];
  const value = (declaration as ts.VariableDeclaration | undefined)?.initializer;
  const isName = value && (ts.isIdentifier(value) || ts.isPropertyAccessExpression(value));
  const renamed = isName ? checker.getSymbolAtLocation(value) : checker.getShorthandAssignmentValueSymbol(declaration);
  return renamed && !seen.includes(target) ? original(checker, renamed, [...seen, target]) : target;
}

/** The properties of a variable that holds an object literal. */
function membersOf(checker: ts.TypeChecker, holder: Candidate): Candidate[] {
  return holder.type
    .getProperties()
    .filter(({ declarations = [] }) => declarations.some(({ parent }) => ts.isObjectLiteralExpression(parent)))
    .map((member) => ({ ...holder, member, local: undefined, type: checker.getTypeOfSymbol(member) }));
}

/** An expression for a candidate, valid once `imports` are applied. `hint` names a default export. */
export function expressionFor(
  { symbol, member }: Candidate,
  imports: Imports,
  hint: string,
  near: Node,
): string | undefined {
  const name = imports.variable(symbol, hint);
  return name && member ? name + accessText(member.name, near) : name;
}

/** The values in scope at `site`, then those that its imports export, then those that the project's other files do, then their members. */
export function candidatesAt(site: Node): Candidate[] {
  const checker = checkerOf(site);
  const file = site.getSourceFile();
  const exported = (module: ts.Symbol | undefined): ts.Symbol[] => (module ? checker.getExportsOfModule(module) : []);
  const imported = file
    .getImportDeclarations()
    .flatMap(({ compilerNode }) => exported(checker.getSymbolAtLocation(compilerNode.moduleSpecifier)));
  const far = usageOf(file.getProject())
    .files.filter((other) => !isTest(other))
    .flatMap((other) => exported(other.getSymbol()?.compilerSymbol));
  const all = [
    ...valuesInScope(site).map((symbol) => ({ symbol, local: symbol.name, isNear: true })),
    ...imported.map((symbol) => ({ symbol, local: undefined, isNear: true })),
    ...far.map((symbol) => ({ symbol, local: undefined, isNear: false })),
  ];
  const variables = distinct(all, ({ symbol }) => original(checker, symbol)).map((found) => ({
    ...found,
    type: checker.getTypeOfSymbol(resolved(checker, found.symbol)),
  }));
  const members = variables.flatMap((holder) => membersOf(checker, holder));
  // A frozen or `as const` object has copies of its properties' symbols, but shares their declarations.
  return distinct<Candidate>([...variables, ...members], ({ symbol, member = symbol }) => {
    const found = original(checker, member);
    return found.declarations?.[0] ?? found;
  });
}
