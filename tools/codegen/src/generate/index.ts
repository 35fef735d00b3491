// `sd-logic gen`: from a file's types to a module that checks at run time.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Node } from "ts-morph";
import { dimensionsIn } from "../analysis/dimensions.js";
import { demandNodes, type Exports, exportsOf } from "../analysis/exports.js";
import { InputError, shown } from "../analysis/input-error.js";
import { placeOf } from "../analysis/origin.js";
import { openFile, ownFiles, readText } from "../analysis/project.js";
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
  /** The sources that were read. */
  readonly inputs: readonly string[];
  readonly warnings: readonly string[];
}

/** What stands in for the output while the source is read, since the source may import it before it exists. */
const STAND_IN = "export declare const check: any, guards: any;\nexport type Problem = any;";

const textIn = (path: string): string | undefined =>
  existsSync(path) && statSync(path).isFile() ? readText(path).replaceAll("\r\n", "\n") : undefined;

/** Where a file is or will be, with links resolved. */
const realPlace = (path: string): string =>
  existsSync(path) || dirname(path) === path ? realpathSync(path) : join(realPlace(dirname(path)), basename(path));

/** The path of the declarations that go with `out`, or `undefined` if it is TypeScript. */
function declarationsPath(out: string): string | undefined {
  if (/(?<!\.d)\.m?ts$/.test(out)) return undefined;
  if (/\.m?js$/.test(out)) return out.replace(/\.(m?)js$/, ".d.$1ts");
  throw new InputError(`cannot tell what to write to ${out}. Name a .ts, .mts, .mjs or .js file.`);
}

function warningsOf({ file, unseen, dimensions }: Exports, { gaps }: Guards): string[] {
  const warning = (syntax: Node, text: string): string => {
    const { file: path, line, column } = placeOf(syntax);
    return `${shown(path)}(${line},${column}): warning: ${text}`;
  };
  const declared = gaps.length > 0 ? [...dimensions, ...ownFiles(file).flatMap(dimensionsIn)] : [];
  return [
    ...unseen.map(({ name, declaration }) =>
      warning(declaration, `${name} is left out, since its type does not tell a node's name and dimensions.`),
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
  // A file that someone wrote stays visible, so that it counts as an input if the source imports it.
  const isOurs = [out, typed].map(textIn).every((earlier) => !earlier || earlier.includes(MARK));
  const standIns = isOurs ? { [realPlace(resolve(typed))]: STAND_IN } : {};
  const exports = exportsOf(openFile(source, { standIns }));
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
      ? [output(out, javaScriptOf(code)), output(declarations, declarationsOf(code))]
      : [output(out, code)],
    inputs: ownFiles(exports.file)
      .map((file) => file.getFilePath())
      .filter((path) => path === exports.file.getFilePath() || !(resolve(path) in standIns)),
    warnings: warningsOf(guarded, guards),
  };
}
