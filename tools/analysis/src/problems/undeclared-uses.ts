// What a node's logic uses without having asked for it.
import { Node, SyntaxKind, ts } from "ts-morph";
import { dimensionsIn } from "../declarations/dimensions.js";
import { functionOf, type Spec } from "../declarations/spec.js";
import { checkerOf, membersOf, textOf, typeAt } from "../declarations/types.js";
import { dimensionOf } from "../declarations/wiring.js";
import { perProgram, usageOf } from "../project/source-files.js";

export interface Use {
  /** The property of the argument that is wanted, and the name of the dimension that it would hold. */
  readonly key: string;
  readonly sd: string;
  readonly at: Node;
  /** Where it is used as a bare name, which is the dimension itself or is unknown. */
  readonly bareUses: readonly Node[];
}

/** The key that a binding such as `x` or `"light on": on` takes. */
export function keyOfBinding(binding: Node): string | undefined {
  if (!Node.isBindingElement(binding) || binding.getDotDotDotToken()) return undefined;
  const name = (binding.getPropertyNameNode() ?? binding.getNameNode()).compilerNode;
  return "text" in name ? name.text : undefined;
}

/** The key of the argument that a mention of the parameter, or a pattern for it, takes; and where. */
function keysTaken(syntax: Node): [string | undefined, Node][] {
  if (Node.isObjectBindingPattern(syntax))
    return syntax.getElements().map((binding) => [keyOfBinding(binding), binding]);
  const parent = syntax.getParent();
  if (Node.isPropertyAccessExpression(parent)) return [[parent.getName(), parent.getNameNode()]];
  if (Node.isElementAccessExpression(parent)) {
    const key = parent.getArgumentExpression();
    return key && key !== syntax ? [[textOf(typeAt(key)), key]] : [];
  }
  const pattern = Node.isVariableDeclaration(parent) ? parent.getNameNode() : undefined;
  return Node.isObjectBindingPattern(pattern) ? keysTaken(pattern) : [];
}

/** Whether an identifier is read as a variable, rather than naming a property, a type or a declaration. */
function isVariableUse({ compilerNode: name }: Node): boolean {
  const parent = name.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  return ![parent.name, parent.propertyName, parent.label].includes(name) && !ts.findAncestor(name, ts.isTypeNode);
}

const symbolUsed = (name: Node): ts.Symbol | undefined =>
  checkerOf(name).resolveName(name.getText(), name.compilerNode, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);

const SAMENESS = ["===", "!==", "==", "!=", "=", ",", "??"];

/** Whether a dimension stands where only its value makes sense, as in `x + 1` but not `state.find(x)`. */
function standsForValue(use: Node, type: ts.Type): boolean {
  const checker = checkerOf(use);
  const parent = use.getParentOrThrow();
  if (Node.isParenthesizedExpression(parent)) return standsForValue(parent, type);
  if (Node.isPropertyAccessExpression(parent)) return !type.getProperty(parent.getName());
  if (Node.isBinaryExpression(parent)) return !SAMENESS.includes(parent.getOperatorToken().getText());
  if (Node.isConditionalExpression(parent) && parent.getCondition() === use) return true;
  if (Node.isPrefixUnaryExpression(parent) || Node.isIfStatement(parent) || Node.isTemplateSpan(parent)) return true;
  const wanted = checker.getContextualType(use.compilerNode as ts.Expression);
  // A dimension of the wrong type, where one is wanted, is another mistake.
  const takesOne = membersOf(wanted).some((member) => member.getProperty("~value"));
  return wanted !== undefined && !takesOne && !checker.isTypeAssignableTo(type, wanted);
}

const declaredIn = perProgram(dimensionsIn);

/** The dimensions of this name that the project declares. */
export const dimensionsNamed = (name: string, near: Node): ReturnType<typeof dimensionsIn> =>
  usageOf(near.getProject())
    .files.flatMap(declaredIn)
    .filter((dimension) => dimension.name === name);

/** The name of the dimension whose value a bare name is meant for, if it is not that value. */
function bareDimension(name: Node, logic: Node): string | undefined {
  const symbol = symbolUsed(name);
  if (!symbol) return dimensionsNamed(name.getText(), name)[0]?.name;
  if (ts.findAncestor(symbol.valueDeclaration, (syntax) => syntax === logic.compilerNode)) return undefined;
  const checker = checkerOf(name);
  const type = checker.getTypeOfSymbol(symbol);
  const sd = dimensionOf(checker, type)?.sd;
  return sd !== undefined && standsForValue(name, type) ? sd : undefined;
}

export function undeclaredUses(spec: Spec): Use[] {
  const logic = functionOf(spec);
  const keys = spec.requires?.map(({ key }) => key);
  if (!logic || !keys || keys.includes(undefined)) return [];
  const parameter = logic.getParameters()[0]?.getNameNode();
  const names = logic.getDescendantsOfKind(SyntaxKind.Identifier).filter(isVariableUse);
  const isParameter = (name: Node): boolean =>
    name.getText() === parameter?.getText() && symbolUsed(name) === parameter.getSymbol()?.compilerSymbol;

  const uses = new Map<string, Use>();
  const mentions = Node.isObjectBindingPattern(parameter) ? [parameter] : names.filter(isParameter);
  for (const [key, at] of mentions.flatMap(keysTaken)) {
    if (!key || keys.includes(key) || uses.has(key) || Object.hasOwn(Object.prototype, key)) continue;
    uses.set(key, { key, sd: key, at, bareUses: [] });
  }
  for (const name of names) {
    const sd = bareDimension(name, logic);
    if (sd === undefined) continue;
    const key = keys.includes(sd) ? sd : name.getText();
    const { at = name, bareUses = [] } = uses.get(key) ?? {};
    uses.set(key, { key, sd, at, bareUses: [...bareUses, name] });
  }
  return [...uses.values()];
}
