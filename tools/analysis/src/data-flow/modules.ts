// Tells the project's own declarations from those of packages and of Node.js.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { nameText } from "./syntax.js";

export function isOwn(declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  return !file.isDeclarationFile && !file.fileName.includes("/node_modules/");
}

function builtinNamedBy(specifier: ts.Node | undefined): string | undefined {
  const name = nameText(specifier);
  return name !== undefined && isBuiltin(name) ? name : undefined;
}

/** The module of Node.js that a call of `require` gives. */
export const builtinRequiredBy = (call: ts.Node | undefined): string | undefined =>
  call && ts.isCallExpression(call) && nameText(call.expression) === "require"
    ? builtinNamedBy(call.arguments[0])
    : undefined;

/** The path of what an import from one of Node.js's own modules names. They need not have types. */
export function builtinPath(declaration: ts.Node): string | undefined {
  const isPart = ts.isImportSpecifier(declaration) || ts.isBindingElement(declaration);
  const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const module = ts.isVariableDeclaration(variable)
    ? builtinRequiredBy(variable.initializer)
    : builtinNamedBy(ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier);
  return module && isPart ? `${module}.${nameText(declaration.propertyName ?? declaration.name)}` : module;
}
