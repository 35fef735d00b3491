// Which files belong to a project, and which of them have to do with the library.
import { dirname, resolve } from "node:path";
import { type Project, type SourceFile, ts } from "ts-morph";
import { nearest } from "./paths.js";
import { isLibrary, specifiersOf } from "./project.js";
import type { Config } from "./tsconfig.js";

const TYPESCRIPT = [".ts", ".mts", ".cts", ".tsx"];
const JAVASCRIPT = [".js", ".mjs", ".cjs", ".jsx"];

/** The sources in a folder that has no tsconfig.json, short of packages, hidden folders and build output. */
export function sourcesIn(folder: string, depth?: number): string[] {
  const skipped = ["**/node_modules", "**/dist", "**/build"];
  const paths = new Set(ts.sys.readDirectory(folder, [...TYPESCRIPT, ...JAVASCRIPT], skipped, ["**/*"], depth));
  const isCompiled = (path: string): boolean => path.endsWith("js") && paths.has(path.replace(/js$/, "ts"));
  return [...paths].filter((path) => !isCompiled(path)).map((path) => resolve(path));
}

/** The folder that stands for the project of a file that has no tsconfig.json. */
export const looseRoot = (file: string): string => dirname(nearest(file, "package.json") ?? file);

/** The files of the project that `file` is in. A file outside any package may lie in a huge folder, so that is not searched deeply. */
export function projectFiles(config: Config, file: string): readonly string[] {
  if (config.path) return config.files;
  return sourcesIn(looseRoot(file), nearest(file, "package.json") ? undefined : 2);
}

/** Adds those of `paths` that can be read. The rest cannot matter unless they are imported, which is reported then. */
export function addReadable(project: Project, paths: readonly string[]): void {
  for (const path of paths) {
    const text = project.getSourceFile(path) ? undefined : ts.sys.readFile(path);
    if (text !== undefined) project.createSourceFile(path, text, { overwrite: true });
  }
}

type Importers = ReadonlyMap<ts.SourceFile | undefined, readonly ts.SourceFile[]>;

/** `files` and all that import them, however indirectly, short of installed packages and declaration files. */
function withImporters(files: Iterable<ts.SourceFile>, importers: Importers, project: Project): SourceFile[] {
  const found = new Set(files);
  for (const file of found) for (const importer of importers.get(file) ?? []) found.add(importer);
  return [...found]
    .flatMap(({ fileName }) => project.getSourceFile(fileName) ?? [])
    .filter((file) => !file.isDeclarationFile() && !file.isInNodeModules());
}

export interface Usage {
  /** The project's own files that import the library, however indirectly. Only these can hold nodes. */
  readonly files: readonly SourceFile[];
  /** The module "sd-logic". */
  readonly library: ts.Symbol | undefined;
  /** The names of its functions, and of those of its estimators and rules, by their types. A project may hold several copies of it. */
  readonly names: ReadonlyMap<ts.Type, string>;
  /** For each file, those that import it. */
  readonly importers: Importers;
}

function findUsage(project: Project, program: ts.Program): Usage {
  const checker = program.getTypeChecker();
  const importers = new Map<ts.SourceFile | undefined, ts.SourceFile[]>();
  const users = new Set<ts.SourceFile>();
  const libraries = new Set<ts.Symbol>();
  const extensions = new Set<ts.Symbol>();
  for (const file of program.getSourceFiles()) {
    for (const specifier of specifiersOf(file)) {
      const module = checker.getSymbolAtLocation(specifier);
      if (module && isLibrary(specifier.text)) users.add(file);
      if (module && specifier.text === "sd-logic") libraries.add(module);
      if (module && /^sd-logic\/(estimators|verify)$/.test(specifier.text)) extensions.add(module);
      const imported = module?.valueDeclaration?.getSourceFile();
      if (!importers.get(imported)?.push(file)) importers.set(imported, [file]);
    }
  }
  const exported = [...libraries, ...extensions].flatMap((library) => checker.getExportsOfModule(library));
  const typed = exported.map((symbol) => [checker.getTypeOfSymbol(symbol), symbol.name] as const);
  return {
    files: withImporters(users, importers, project),
    importers,
    library: [...libraries][0],
    names: new Map(typed.filter(([type]) => type.getCallSignatures().length > 0)),
  };
}

/** Remembers what `compute` gives for a file, until the project changes. */
export function perProgram<T>(compute: (file: SourceFile) => T): (file: SourceFile) => T {
  const known = new WeakMap<ts.Program, Map<SourceFile, T>>();
  return (file) => {
    const program = file.getProject().getProgram().compilerObject;
    const results = known.get(program) ?? new Map<SourceFile, T>();
    known.set(program, results);
    if (!results.has(file)) results.set(file, compute(file));
    return results.get(file) as T;
  };
}

const usages = new WeakMap<ts.Program, Usage>();

export function usageOf(project: Project): Usage {
  const program = project.getProgram().compilerObject;
  const usage = usages.get(program) ?? findUsage(project, program);
  usages.set(program, usage);
  return usage;
}

/** The files that a change to `file` may affect: itself, and all that import it. */
export const dependentsOf = (file: SourceFile): SourceFile[] =>
  withImporters([file.compilerNode], usageOf(file.getProject()).importers, file.getProject());
