// Refuses sources whose types would mislead: those with a syntax error, or with a module missing.
import { isBuiltin } from "node:module";
import { extname } from "node:path";
import { type Node, type SourceFile, SyntaxKind, ts } from "ts-morph";
import { listsIn } from "../declarations/lists.js";
import { checkerOf, isUnresolved, typeAt } from "../declarations/types.js";
import { InputError, located } from "./input-error.js";
import { isSourcePath } from "./paths.js";
import { importsOf, isLibrary, ownFiles, resolveImport } from "./project.js";

/** An ambient `declare module` has a symbol, but no file. */
const isMissing = (specifier: ts.StringLiteralLike, file: SourceFile): boolean =>
  !isBuiltin(specifier.text) && !checkerOf(file).getSymbolAtLocation(specifier) && !resolveImport(specifier.text, file);

/** Whether nodes could go missing unnoticed without this module, however it is used. Styles and images do no harm. */
function isNeeded({ text, parent }: ts.StringLiteralLike): boolean {
  if (ts.isImportDeclaration(parent) && !parent.importClause) return false;
  const isCode = isSourcePath(text) || extname(text) === "";
  return isLibrary(text) || (isCode && (text.startsWith(".") || ts.isExportDeclaration(parent)));
}

/** The syntax that may be a node, but whose type does not show one. */
function obscureIn(file: SourceFile): Node[] {
  const listed = listsIn(file).flatMap(({ ordered, argument, entries }) =>
    ordered ? entries.flatMap(({ node, mention }) => (node ? [] : mention)) : argument,
  );
  const passedOn = file
    .getDescendantsOfKind(SyntaxKind.ExportSpecifier)
    .filter((specifier) => !specifier.isTypeOnly() && isUnresolved(checkerOf(file), typeAt(specifier.getNameNode())));
  return [...listed, ...passedOn];
}

/** The syntax that a value is made of or comes from, one step away. */
function sourcesOf(syntax: ts.Node, checker: ts.TypeChecker): (ts.Node | undefined)[] {
  if (ts.isFunctionLike(syntax) || ts.isSourceFile(syntax)) return [];
  const symbol = ts.isIdentifier(syntax) ? checker.getSymbolAtLocation(syntax) : undefined;
  const aliased = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getImmediateAliasedSymbol(symbol) : undefined;
  const meant = [symbol, aliased, checker.getShorthandAssignmentValueSymbol(syntax)];
  return [
    ...syntax.getChildren(),
    ...meant.flatMap((found) => found?.declarations ?? []),
    ts.findAncestor(syntax, ts.isImportDeclaration)?.moduleSpecifier,
    ts.isBindingElement(syntax) ? ts.walkUpBindingElementsAndPatterns(syntax).initializer : undefined,
  ];
}

/** The first of the `missing` modules that the value of any of `roots` comes from, through any variables and imports. */
function firstBehind(
  roots: readonly Node[],
  missing: readonly ts.StringLiteralLike[],
): ts.StringLiteralLike | undefined {
  const reached = new Map(roots.map((root): [ts.Node, ts.TypeChecker] => [root.compilerNode, checkerOf(root)]));
  for (const [syntax, checker] of reached) {
    for (const source of sourcesOf(syntax, checker)) if (source && !reached.has(source)) reached.set(source, checker);
  }
  return missing.find((specifier) => reached.has(specifier));
}

/** Throws an `InputError` for a syntax error or a missing module in `files` or in the sources that they import. */
export function demandReadable(...files: SourceFile[]): void {
  const own = ownFiles(...files);
  for (const file of own) {
    const [fault] = file.getProject().getProgram().compilerObject.getSyntacticDiagnostics(file.compilerNode);
    const reason = ts.flattenDiagnosticMessageText(fault?.messageText, " ");
    if (fault) throw new InputError(located(fault.file, fault.start, `syntax error: ${reason}`));
  }
  const missing = own.flatMap((file) => importsOf(file).filter((specifier) => isMissing(specifier, file)));
  if (missing.length === 0) return;
  // Any other missing module, such as a driver that only the robot has, matters only if it hides a node.
  const guilty = missing.find(isNeeded) ?? firstBehind(own.flatMap(obscureIn), missing);
  if (!guilty) return;
  const advice = isLibrary(guilty.text) ? " Install it in this project: npm install sd-logic" : "";
  const reason = `cannot find the module ${JSON.stringify(guilty.text)}.${advice}`;
  throw new InputError(located(guilty.getSourceFile(), guilty.getStart(), reason));
}
