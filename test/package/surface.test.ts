// All that programs can rely on. Lines of these snapshots are added, and never removed. A signature may only be
// widened: its released lines then go beneath the mark, and the type tests that were written against them must pass as they are.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript-6";
import { expect, test } from "vitest";
import { LIBRARIES } from "../../tools/build/src/entries.js";
import { linkedProject, ROOT } from "../support/project.js";

const MARK = "// Lines of earlier releases that have been widened since.\n";
const namesIn = (text) => Array.from(text.matchAll(/^export (?:declare )?\w+ (\w+)/gm), ([, name]) => name);

const printer = ts.createPrinter({ removeComments: true });

/** The build adds these, and no program can call one. */
const isRefusedOverload = (declaration) => declaration.parameters?.at(-1)?.name.text === "_unused";

function declarationsOf(entry) {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations)
    .filter((declaration) => !isRefusedOverload(declaration))
    .map((declaration) => (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration))
    .map((declaration) => printer.printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile()))
    .join("\n");
}

test.each(LIBRARIES)("the exports of $specifier", async ({ name }) => {
  const declarations = declarationsOf(join(ROOT, "dist", `${name}.d.ts`));
  expect(declarations).not.toMatch(/\bany\b(?!")/);
  const [, widened = ""] = readFileSync(join(ROOT, `test/package/surface/${name}.txt`), "utf8").split(MARK);
  expect(namesIn(declarations)).toEqual(expect.arrayContaining(namesIn(widened)));
  await expect(`${declarations}\n${widened && MARK}${widened}`).toMatchFileSnapshot(`surface/${name}.txt`);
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
