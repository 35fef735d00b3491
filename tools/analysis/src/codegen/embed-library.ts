// Joins generated code with the library code that it uses, so that the result imports nothing.
import { ts } from "ts-morph";
import kind from "../../../../packages/core/src/dimension/kind.ts?raw";
import args from "../../../../packages/core/src/errors/arguments.ts?raw";
import messages from "../../../../packages/core/src/errors/messages.ts?raw";
import innerNodes from "../../../../packages/core/src/wiring/inner-nodes.ts?raw";
import rules from "../../../../packages/core/src/wiring/rules.ts?raw";
import check from "./runtime/check.ts?raw";
import shapes from "./runtime/shapes.ts?raw";

/** These share one scope once embedded, so the names that are used must differ from file to file. */
const LIBRARY = [check, rules, innerNodes, messages, shapes, args, kind];

interface Declaration {
  readonly name: string | undefined;
  /** With its doc comment, and without `export`. */
  readonly text: (exported: boolean) => string;
  readonly syntax: ts.Node;
}

const parse = (text: string): ts.SourceFile =>
  ts.createSourceFile("module.ts", text.replaceAll("\r\n", "\n"), ts.ScriptTarget.Latest, true);

function declarationsIn(source: string): Declaration[] {
  return parse(source).statements.map((syntax) => {
    const named = ts.isVariableStatement(syntax) ? syntax.declarationList.declarations[0] : syntax;
    const comment = syntax.getSourceFile().text.slice(syntax.getStart(undefined, true), syntax.getStart());
    const code = syntax.getText().replace(/^export /, "");
    return {
      name: ts.getNameOfDeclaration(named as ts.Declaration)?.getText(),
      text: (exported) => `${comment}${exported ? "export " : ""}${code}`,
      syntax,
    };
  });
}

/** Adds the names that `syntax` refers to. What it declares itself, and the names of properties, are left out. */
function addReferences(syntax: ts.Node, into: Set<string>): void {
  const referred = new Set<string>();
  const declared = new Set<string>();
  (function visit(node: ts.Node): void {
    ts.forEachChild(node, visit);
    if (!ts.isIdentifier(node)) return;
    const { parent } = node;
    const isName = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
    if (!isName) referred.add(node.text);
    else if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent))
      declared.add(node.text);
  })(syntax);
  for (const name of referred) if (!declared.has(name)) into.add(name);
}

/** The library's declarations that `code` needs, however indirectly. Only those named in `exported` are exported. */
export function libraryFor(code: string, exported: readonly string[]): string {
  const declarations = LIBRARY.flatMap(declarationsIn);
  const needed = new Set<string>();
  for (const statement of parse(code).statements) addReferences(statement, needed);
  const used = new Set<Declaration>();
  for (const name of needed) {
    const declaration = declarations.find((candidate) => candidate.name === name);
    if (!declaration) continue;
    used.add(declaration);
    addReferences(declaration.syntax, needed);
  }
  return declarations
    .filter((declaration) => used.has(declaration))
    .map(({ name, text }) => text(exported.includes(name as string)))
    .join("\n\n");
}
