// How a type or a property was declared, which decides how far a guard can look into it.
import { ts } from "ts-morph";

/** The built-in classes that their tag alone identifies. */
export const TAGGED: RegExp = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|(Shared)?ArrayBuffer|DataView|Date|RegExp)$/;

const isInLib = (declaration: ts.Node): boolean =>
  /\/typescript\/lib\/lib\.[^/]*$/.test(declaration.getSourceFile().fileName);

/** Whether the compiler's own library declares it. */
export const isStandard = (symbol: ts.Symbol | undefined): boolean => symbol?.declarations?.some(isInLib) ?? false;

export const hasMethods = (type: ts.Type): boolean =>
  type.getProperties().some(({ flags }) => (flags & ts.SymbolFlags.Method) !== 0);

export function isStandardClass(type: ts.Type): boolean {
  const symbol = type.getSymbol();
  return isStandard(symbol) && ((symbol?.flags ?? 0) & ts.SymbolFlags.Interface) !== 0 && hasMethods(type);
}

/** The name that the user gave a type. */
export function ownName(type: ts.Type): string | undefined {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  return symbol && !symbol.name.startsWith("__") && !isStandard(symbol) ? symbol.name : undefined;
}

export const isSymbolKeyed = ({ escapedName }: ts.Symbol): boolean => String(escapedName).startsWith("__@");

/** Whether a member of a class is private or protected. */
export const isHidden = ({ name, valueDeclaration }: ts.Symbol): boolean =>
  valueDeclaration !== undefined &&
  ((name.startsWith("#") && ts.isClassElement(valueDeclaration)) ||
    (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0);
