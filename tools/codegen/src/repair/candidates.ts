import type { Node, SourceFile, ts } from "ts-morph";
import { checkerOf } from "../analysis/types.js";
import { distinct } from "../diagnose/problem.js";
import { usageOf } from "../diagnose/sources.js";
import { resolved, valuesInScope } from "./imports.js";

/** A value that a repair could name. */
export interface Candidate {
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  /** Its name at the site, if it has one already. */
  readonly local: string | undefined;
  /** Whether the site's file declares it, or imports a module that exports it. */
  readonly isNear: boolean;
}

const isTest = (file: SourceFile): boolean => /\.(test|spec)(-d)?\.\w+$/.test(file.getBaseName());

/** The variable that `const other = name` only renames. */
function original(checker: ts.TypeChecker, symbol: ts.Symbol, seen: readonly ts.Symbol[] = []): ts.Symbol {
  const target = resolved(checker, symbol);
  const value = (target.valueDeclaration as ts.VariableDeclaration | undefined)?.initializer;
  const renamed =
    value && "escapedText" in value && !seen.includes(target) ? checker.getSymbolAtLocation(value) : undefined;
  return renamed ? original(checker, renamed, [...seen, target]) : target;
}

/** The values in scope at `site`, then those that its imports export, then those that the project's other files do. */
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
  return distinct(all, ({ symbol }) => original(checker, symbol)).map((found) => ({
    ...found,
    type: checker.getTypeOfSymbol(resolved(checker, found.symbol)),
  }));
}
