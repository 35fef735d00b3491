// Finds calls of the library on the compiler's own tree. To wrap all of it in ts-morph's would double the time of an edit.
import { type CallExpression, type Node, type SourceFile, ts } from "ts-morph";
import { callsIn } from "../data-flow/syntax.js";
import { perProgram, type Usage, usageOf } from "../project/source-files.js";
import { checkerOf } from "./types.js";

/** ts-morph's wrapper of a piece of `file`. Its public ways to one also wrap every sibling and token on the way. */
export const wrap = <T extends Node = Node>(file: SourceFile, syntax: ts.Node): T =>
  (file as unknown as { _getNodeFromCompilerNode(syntax: ts.Node): T })._getNodeFromCompilerNode(syntax);

/** The name that a function or type was declared with, whatever it is imported, assigned or destructured as. */
export function nameOfCallee(callee: ts.Node, checker: ts.TypeChecker, names: Usage["names"]): string | undefined {
  if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
  if (ts.isQualifiedName(callee)) return callee.right.text;
  const symbol = ts.isIdentifier(callee) ? checker.getSymbolAtLocation(callee) : undefined;
  if (!symbol) return names.get(checker.getTypeAtLocation(callee));
  const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return names.get(checker.getTypeOfSymbol(declared)) ?? declared.name;
}

/** A file's calls in the order of its text, each with `nameOfCallee`. */
export const namedCallsIn: (file: SourceFile) => ReadonlyMap<ts.CallExpression, string | undefined> = perProgram(
  (file) => {
    const [checker, { names }] = [checkerOf(file), usageOf(file.getProject())];
    return new Map(callsIn(file.compilerNode).map((call) => [call, nameOfCallee(call.expression, checker, names)]));
  },
);

/** The calls of functions with any of these names. Those that are not `wanted` are never wrapped. */
export function callsOf(
  file: SourceFile,
  names: readonly string[],
  wanted: (call: ts.CallExpression) => boolean = () => true,
): CallExpression[] {
  const found: CallExpression[] = [];
  for (const [call, name = ""] of namedCallsIn(file))
    if (names.includes(name) && wanted(call)) found.push(wrap(file, call));
  return found;
}

/** The innermost syntax around an offset, short of tokens. */
export function syntaxAt(file: SourceFile, offset: number): Node {
  const within = (outer: ts.Node): ts.Node =>
    ts.forEachChild(outer, (child) => (child.pos <= offset && offset < child.end ? within(child) : undefined)) ?? outer;
  return wrap(file, within(file.compilerNode));
}
