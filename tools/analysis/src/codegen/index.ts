// `sd-logic gen`: from a file's types to a module that checks at run time.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type Node, type SourceFile, ts } from "ts-morph";
import { dimensionsIn } from "../declarations/dimensions.js";
import { demandNodes, type Exports, exportsOf } from "../declarations/exports.js";
import { ignoreTsComments } from "../problems/compiler-problems.js";
import { InputError, located } from "../project/input-error.js";
import { openFile } from "../project/open-files.js";
import { nearest, realPath } from "../project/paths.js";
import { ownFiles, readText } from "../project/project.js";
import { catalogueOf } from "./catalogue.js";
import { type Guards, guardsOf } from "./guards.js";
import { declarationsOf, headerOf, javaScriptOf, MARK, typeScriptOf } from "./module.js";

export interface Output {
  readonly path: string;
  readonly text: string;
  /** Whether the file already holds this text, whatever its line ends. */
  readonly isCurrent: boolean;
}

export interface Generated {
  /** The module, then its declarations if it is JavaScript. */
  readonly outputs: readonly Output[];
  readonly warnings: readonly string[];
}

/** What stands in for the output while the source is read, since the source may import it before it exists. */
const STAND_IN = "export declare const check: any, guards: any;\nexport type Problem = any;";

const textIn = (path: string): string | undefined =>
  ts.sys.fileExists(path) ? readText(path).replaceAll("\r\n", "\n") : undefined;

/** The path of the declarations that go with `out`, or `undefined` if it is TypeScript. */
function declarationsPath(out: string): string | undefined {
  if (/(?<!\.d)\.[cm]?ts$/.test(out)) return undefined;
  if (/\.[cm]?js$/.test(out)) return out.replace(/\.([cm]?)js$/, ".d.$1ts");
  throw new InputError(`cannot tell what to write to ${out}. Name a .ts, .mts, .cts, .js, .mjs or .cjs file.`);
}

/** Whether Node.js would load `out` as CommonJS. Where no package.json says, it is of the same kind as the source. */
function isCommonJs(out: string, source: SourceFile): boolean {
  if (!out.endsWith(".js")) return out.endsWith(".cjs");
  const manifest = nearest(resolve(out), "package.json");
  const type: unknown = manifest && ts.readConfigFile(manifest, ts.sys.readFile).config?.type;
  return type === undefined ? !ts.isExternalModule(source.compilerNode) : type === "commonjs";
}

/** Whether a file is a module that someone wrote. A placeholder, or the remains of earlier output, is not. */
function isHandWritten(path: string): boolean {
  const text = textIn(path) ?? "";
  return !text.includes(MARK) && /^\s*(import|export)\b|\brequire\(|\bexports\b/m.test(text);
}

/** Throws an `InputError` if writing `out` would replace a module that someone wrote, or pass for its compiled form. */
export function demandFree(out: string): void {
  const taken = [out, declarationsPath(out) ?? out].find(isHandWritten);
  if (taken) throw new InputError(`${taken} was not written by sd-logic gen. Name another file, or delete it first.`);
  const twin = out.replace(/js$/, "ts");
  if (isHandWritten(twin)) throw new InputError(`${out} is what ${twin} compiles to. Name another file to write.`);
}

/** The compiler reads a byte that is not UTF-8 as U+FFFD, so a name with one would not be the name in a config. */
function encodingWarning({ compilerNode }: SourceFile): string[] {
  const at = compilerNode.text.indexOf("\uFFFD");
  if (at < 0) return [];
  const bytes = readFileSync(compilerNode.fileName);
  if (isUtf8(bytes) || /^(fffe|feff)/.test(bytes.toString("hex", 0, 2))) return [];
  return [located(compilerNode, at, "warning: this file is not UTF-8, so its names may be misread. Save it as UTF-8.")];
}

function warningsOf({ file, unseen, dimensions }: Exports, { gaps }: Guards): string[] {
  const warning = (syntax: Node, text: string): string =>
    located(syntax.getSourceFile().compilerNode, syntax.getStart(), `warning: ${text}`);
  const declared = gaps.length > 0 ? [...dimensions, ...ownFiles(file).flatMap(dimensionsIn)] : [];
  return [
    ...ownFiles(file).flatMap(encodingWarning),
    ...unseen.map(({ name, declaration }) =>
      warning(
        declaration,
        `a node in the export ${name} is left out, since its type does not tell its name and dimensions.`,
      ),
    ),
    ...gaps.map(({ sd, path, reason }) => {
      const place = declared.find(({ name }) => name === sd)?.declaration ?? file;
      return warning(place, `cannot guard ${sd}${path} in full: ${reason}.`);
    }),
  ];
}

/** The checker for the nodes that `source` exports. It writes nothing, and throws an `InputError` for a bad source. */
export function generate(source: string, out: string): Generated {
  const declarations = declarationsPath(out);
  const typed = declarations ?? out;
  const standIns = [out, typed].some(isHandWritten) ? {} : { [realPath(resolve(typed))]: STAND_IN };
  const file = openFile(source, { standIns });
  // A node that is expected to be wrong is wrong still.
  for (const own of ownFiles(file)) ignoreTsComments(own);
  const exports = exportsOf(file);
  demandNodes(exports);

  // Without strictNullChecks, the compiler forgets that a type allows null, and its guard would refuse that.
  const { strict = true, strictNullChecks = strict } = exports.file.getProject().getCompilerOptions();
  const guarded = strictNullChecks
    ? exports
    : exportsOf(openFile(source, { standIns, options: { strictNullChecks: true } }));
  const guards = guardsOf(guarded);
  const catalogue = catalogueOf(exports);
  const code = typeScriptOf(catalogue, guards.code);

  function output(path: string, body: string): Output {
    const text = headerOf(catalogue) + body;
    return { path, text, isCurrent: textIn(path) === text };
  }
  return {
    outputs: declarations
      ? [output(out, javaScriptOf(code, isCommonJs(out, exports.file))), output(declarations, declarationsOf(code))]
      : [output(out, code)],
    warnings: warningsOf(guarded, guards),
  };
}
