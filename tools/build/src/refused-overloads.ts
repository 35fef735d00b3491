// Gives a call that does not compile a type of its own, so that one mistake makes one error.
//
// Each function that makes a node or a lang gets a twin declaration before it, with one more parameter. No call has
// that many arguments, so the twin takes no part in checking or in error messages. But when a call fails, the compiler
// types it by the first declaration with enough parameters. That is the twin, whose result is a `RefusedPart`.
import ts from "typescript-5.9";

/** The source of `RefusedPart`. */
export const REFUSED_PART = "packages/core/src/node/refused-part";

/** The names of the result types that make a function a maker of parts. */
const PART = /^(\w*Node|CompositeNodeOf|Lang)</;

function twinOf(declaration: ts.FunctionDeclaration, result: string, specifier: string): string {
  const types = declaration.typeParameters?.map((parameter) => parameter.getText()).join(", ");
  // An optional parameter cannot come before a required one.
  const parameters = declaration.parameters.map(
    ({ name, questionToken, type }) => `${name.getText()}: ${type?.getText()}${questionToken ? " | undefined" : ""}`,
  );
  const comment = declaration.getFullText().slice(0, declaration.getLeadingTriviaWidth());
  const refused = `import("${specifier}").RefusedPart<${result}>`;
  return `${comment}export declare function ${declaration.name?.text}<${types}>(${parameters.join(", ")}, _unused: never): ${refused};`;
}

/** The text of a declaration file, with the twins added. `specifier` leads from that file to `REFUSED_PART`. */
export function withRefusedOverloads(text: string, specifier: string): string {
  const file = ts.createSourceFile("types.d.ts", text, ts.ScriptTarget.Latest, true);
  const seen = new Set<string | undefined>();
  const statements = file.statements.map((statement) => {
    if (!ts.isFunctionDeclaration(statement) || seen.has(statement.name?.text)) return statement.getFullText();
    seen.add(statement.name?.text);
    const result = statement.type?.getText() ?? "";
    const makesPart = statement.typeParameters && PART.test(result);
    return (makesPart ? `${twinOf(statement, result, specifier)}\n` : "") + statement.getFullText();
  });
  return statements.join("") + file.endOfFileToken.getFullText();
}
