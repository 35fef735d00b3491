// All that programs can rely on. A line of these snapshots may be added, but not changed or removed,
// unless every program written against the old line still works.
import { join } from "node:path";
import ts from "typescript-6";
import { expect, test } from "vitest";
import { LIBRARIES } from "../../tools/build/src/entries.js";
import { linkedProject, ROOT } from "../support/project.js";

const printer = ts.createPrinter({ removeComments: true });

function declarationsOf(entry) {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations)
    .map((declaration) => (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration))
    .map((declaration) => printer.printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile()))
    .join("\n");
}

test.each(LIBRARIES)("the exports of $specifier", async ({ name }) => {
  const declarations = declarationsOf(join(ROOT, "dist", `${name}.d.ts`));
  expect(declarations).not.toMatch(/\bany\b(?!")/);
  await expect(`${declarations}\n`).toMatchFileSnapshot(`surface/${name}.txt`);
});

test("the commands and their flags", async () => {
  const { cli } = linkedProject();
  const termsOf = (help) => Array.from(help.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm), ([, term]) => term);
  const commands = termsOf(cli("--help").stdout).filter((term) => /^(?!help)\w/.test(term));
  const lines = commands.flatMap((usage) => {
    const flags = termsOf(cli(usage.split(" ")[0], "--help").stdout).filter((term) => term.startsWith("--"));
    return [usage, ...flags.map((flag) => `  ${flag}`)];
  });
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("surface/commands.txt");
});
