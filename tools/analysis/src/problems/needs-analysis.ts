// Which calls need a second look. The compiler has checked them all, and where it was able to, its silence is enough.
import { type SourceFile, ts } from "ts-morph";
import { isCode, isVariable, nameText, walk } from "../data-flow/syntax.js";
import { namedCallsIn } from "../declarations/calls.js";
import { checkerOf, hasFlag } from "../declarations/types.js";
import { hasRefusedMark } from "../declarations/wiring.js";
import { errorsIn } from "./compiler-problems.js";

/** Whether the compiler has an error within `syntax`. */
export const isRefused = ({ pos, end }: ts.Node, file: SourceFile): boolean =>
  errorsIn(file).some(({ start = -1 }) => pos <= start && start < end);

/** A cast or an `any` may hide a node from the compiler, so only a list of plain names is left to it. */
export function listNeedsAnalysis(call: ts.CallExpression, file: SourceFile): boolean {
  const [list] = call.arguments;
  if (namedCallsIn(file).get(call) !== "model" || !list || !ts.isArrayLiteralExpression(list)) return true;
  const checker = checkerOf(file);
  const isPlain = (element: ts.Node): boolean =>
    ts.isIdentifier(element) && hasFlag(checker.getTypeAtLocation(element), ts.TypeFlags.Object);
  // The compiler says nothing of a list with a refused part.
  const isSilenced = (element: ts.Node): boolean => hasRefusedMark(checker, checker.getTypeAtLocation(element));
  return (
    call.typeArguments !== undefined ||
    isRefused(call, file) ||
    !list.elements.every(isPlain) ||
    list.elements.some(isSilenced)
  );
}

/**
 * The compiler lets logic use a dimension for its value, as in `if (x)`, and take anything from an argument whose type is
 * written. So logic is left to it only if it names no dimension, and its argument and result are inferred.
 */
export function specNeedsAnalysis(call: ts.CallExpression, file: SourceFile): boolean {
  const [options] = call.arguments;
  if (!options || !ts.isObjectLiteralExpression(options) || call.typeArguments || isRefused(call, file)) return true;
  const checker = checkerOf(file);
  let namesDimension = false;
  for (const property of options.properties) {
    const code = ts.isPropertyAssignment(property) ? property.initializer : property;
    if (ts.isAssertionExpression(code)) return true;
    if (!isCode(code)) continue;
    const [parameter] = code.parameters;
    if (code.type || parameter?.type || (parameter && ts.getJSDocType(parameter))) return true;
    const own = parameter && ts.isObjectBindingPattern(parameter.name) ? parameter.name.elements : [];
    walk(code.body, (name): undefined => {
      if (!ts.isIdentifier(name) || !isVariable(name) || own.some((key) => nameText(key.name) === name.text)) return;
      namesDimension ||= checker.getTypeAtLocation(name).getProperty("~sd") !== undefined;
    });
  }
  return namesDimension;
}
