// Names things at a place in a file, and imports those that are not yet in scope.
import { posix } from "node:path";
import { type ImportDeclaration, type Node, type SourceFile, ts } from "ts-morph";
import { checkerOf } from "../declarations/types.js";
import { ownFiles } from "../project/project.js";
import { usageOf } from "../project/source-files.js";
import { type Edit, insertion, lineEndAt } from "./edit.js";
import { isWhole } from "./list-layout.js";
import { isIdentifier, keyText, quoted } from "./repair.js";
import { insertEntry } from "./rewrite-list.js";

const VALUES = ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Alias;

export const resolved = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : checker.getExportSymbolOfSymbol(symbol);

/** The file that declares a variable. `near` is any syntax of its project. */
export const homeOf = (symbol: ts.Symbol, near: Node): SourceFile | undefined =>
  near.getProject().getSourceFile(resolved(checkerOf(near), symbol).valueDeclaration?.getSourceFile().fileName ?? "");

/** The variables and imports that code at `site` can use. One declared further down has no value there yet. */
export function valuesInScope(site: Node): ts.Symbol[] {
  const file = site.getSourceFile().compilerNode;
  const functionAround = (syntax: ts.Node): ts.Node | undefined => ts.findAncestor(syntax, ts.isFunctionLike);
  const isUsable = (declaration: ts.Declaration): boolean => {
    if (declaration.getSourceFile() !== file || ts.isTypeOnlyImportDeclaration(declaration)) return false;
    const isLater = ts.isVariableDeclaration(declaration) && declaration.end > site.getStart();
    return !isLater || functionAround(declaration) !== functionAround(site.compilerNode);
  };
  const checker = checkerOf(site);
  return checker
    .getSymbolsInScope(site.compilerNode, VALUES)
    .filter((symbol) => checker.getExportSymbolOfSymbol(symbol).declarations?.some(isUsable));
}

/** The extension that an import of `home` takes, going by the project's other imports. */
function extensionFor(home: SourceFile, file: SourceFile): string {
  const own = posix.extname(home.getFilePath());
  const sample = [file, ...usageOf(file.getProject()).files]
    .flatMap((source) => source.getImportDeclarations())
    .find(
      (declaration) =>
        declaration.isModuleSpecifierRelative() &&
        /\.[jt]sx?$/.test(declaration.getModuleSpecifierSourceFile()?.getFilePath() ?? ""),
    )
    ?.getModuleSpecifierValue();
  const wantsOwn = sample ? /\.tsx?$/.test(sample) : file.getProject().getCompilerOptions().allowImportingTsExtensions;
  if (wantsOwn) return own;
  const isBare = sample !== undefined && !/\.jsx?$/.test(sample) && /^\.[jt]sx?$/.test(own);
  return isBare ? "" : own.replace(/tsx?$/, "js");
}

export function specifierOf(home: SourceFile, file: SourceFile): string {
  const path = posix.relative(file.getDirectoryPath(), home.getFilePath()).replace(/\.\w+$/, extensionFor(home, file));
  return path.startsWith("../") ? path : `./${path}`;
}

const byName = (a: string, b: string): number => a.localeCompare(b, "en");

export class Imports {
  private readonly file: SourceFile;
  private readonly checker: ts.TypeChecker;
  /** The names to import, by the declaration to add them to or the specifier of a new one. */
  private readonly wanted = new Map<ImportDeclaration | string, { exported: string; local: string }[]>();

  constructor(private readonly site: Node) {
    this.file = site.getSourceFile();
    this.checker = checkerOf(site);
  }

  /** An expression for one of the library's exports. */
  library(name: string): string | undefined {
    const { library } = usageOf(this.file.getProject());
    const symbol = library && this.checker.tryGetMemberInModuleExports(name, library);
    if (!symbol) return undefined;
    const target = resolved(this.checker, symbol);
    return this.throughImports(target, name) ?? this.want("sd-logic", name, name);
  }

  /** An expression for a variable, or `undefined` if it cannot be reached. `hint` names a default export. */
  variable(symbol: ts.Symbol, hint: string): string | undefined {
    const target = resolved(this.checker, symbol);
    const known = this.throughImports(target, hint);
    if (known) return known;
    const home = homeOf(target, this.site);
    // A module that imports this one would not have run yet.
    if (!home || ownFiles(home).includes(this.file)) return undefined;
    const exported = this.exportedAs(target, home.getSymbol()?.compilerSymbol);
    return exported && this.want(specifierOf(home, this.file), exported, hint);
  }

  edits(): Edit[] {
    return [...this.wanted].flatMap(([where, names]) => {
      const texts = names.map(({ exported, local }) =>
        exported === local ? local : `${keyText(exported, this.site)} as ${local}`,
      );
      return typeof where === "string" ? this.newDeclaration(where, texts) : extended(where, texts);
    });
  }

  private exportedAs(target: ts.Symbol, module: ts.Symbol | undefined): string | undefined {
    const names = (module ? this.checker.getExportsOfModule(module) : [])
      .filter((symbol) => resolved(this.checker, symbol) === target)
      .map(({ name }) => name);
    return names.find((name) => name !== "default") ?? names[0];
  }

  /** An expression for `target` that needs no new import declaration. */
  private throughImports(target: ts.Symbol, hint: string): string | undefined {
    const inScope = valuesInScope(this.site).find((symbol) => resolved(this.checker, symbol) === target);
    if (inScope) return inScope.name;
    for (const declaration of this.file.getImportDeclarations()) {
      const specifier = declaration.compilerNode.moduleSpecifier;
      const exported = this.exportedAs(target, this.checker.getSymbolAtLocation(specifier));
      if (exported === undefined || !ts.isStringLiteral(specifier)) continue;
      const bindings = declaration.isTypeOnly() ? undefined : declaration.compilerNode.importClause?.namedBindings;
      if (bindings && ts.isNamespaceImport(bindings) && isIdentifier(exported))
        return `${bindings.name.text}.${exported}`;
      const isOpen = bindings && ts.isNamedImports(bindings) && isWhole(bindings);
      return this.want(isOpen ? declaration : specifier.text, exported, hint);
    }
    return undefined;
  }

  private want(where: ImportDeclaration | string, exported: string, hint: string): string | undefined {
    // An import declaration would turn a CommonJS file into a module of the other kind.
    if (this.file.getImportDeclarations().length === 0) return undefined;
    const names = this.wanted.get(where) ?? [];
    const known = names.find((name) => name.exported === exported);
    if (known) return known.local;
    const local = this.freeName([exported, hint].find(isVariableName) ?? "imported");
    this.wanted.set(where, [...names, { exported, local }]);
    return local;
  }

  private freeName(base: string): string {
    const promised = [...this.wanted.values()].flat().map(({ local }) => local);
    const isTaken = (name: string): boolean =>
      promised.includes(name) ||
      this.checker.resolveName(name, this.site.compilerNode, ts.SymbolFlags.All, true) !== undefined;
    let name = base;
    for (let n = 2; isTaken(name); n++) name = `${base}${n}`;
    return name;
  }

  /** A declaration after the last import above the site, in the same style. */
  private newDeclaration(specifier: string, names: readonly string[]): Edit {
    const all = this.file.getImportDeclarations();
    const last =
      all.findLast((declaration) => declaration.getEnd() <= this.site.getStart()) ?? (all[0] as ImportDeclaration);
    const { text } = this.file.compilerNode;
    const at = ts.getTrailingCommentRanges(text, last.getEnd())?.at(-1)?.end ?? last.getEnd();
    const end = last.getText().endsWith(";") ? ";" : "";
    const byDefault = names.length === 1 ? /^default as (.*)/.exec(names[0] ?? "")?.[1] : undefined;
    const line = `import ${byDefault ?? `{ ${names.join(", ")} }`} from ${quoted(specifier, this.site)}${end}`;
    return insertion(this.file.getFilePath(), at, lineEndAt(text, at) + line);
  }
}

function isVariableName(text: string): boolean {
  const kind = isIdentifier(text)
    ? ts.identifierToKeywordKind(ts.factory.createIdentifier(text))
    : ts.SyntaxKind.DefaultKeyword;
  return kind === undefined || kind > ts.SyntaxKind.LastFutureReservedWord;
}

/** Adds names to a declaration's braces, in order if the others are. */
function extended(declaration: ImportDeclaration, names: readonly string[]): Edit[] {
  const list = declaration.compilerNode.importClause?.namedBindings as ts.NamedImports;
  const present = list.elements.map(({ propertyName, name }) => (propertyName ?? name).text);
  const added = names.toSorted(byName).join(", ");
  const isSorted = present.toSorted(byName).join() === present.join();
  return insertEntry(list, added, isSorted ? present.filter((name) => byName(name, added) < 0).length : present.length);
}
