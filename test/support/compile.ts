// Runs the real compilers, and compares their errors with marks in the source.
import { expect } from "vitest";
import { linkedProject } from "./project.js";

export const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: false,
  // The compiler's own declarations need no checking here.
  skipDefaultLibCheck: true,
};

export const tsconfig = (options = {}) =>
  JSON.stringify({
    compilerOptions: { target: "es2022", lib: ["es2022"], module: "nodenext", types: [], noEmit: true, ...options },
  });

/** A text with the compiler's quotes, which are single where the run time's are double. */
export const singleQuoted = (text) => text.replaceAll('"', "'");

/** How an error begins if the refused argument is an object or a function, and if it is not. */
const OPENING = /^TS\d+: (?:Property '|Type '\w+' is not assignable to type 'Refused<\{ )"([A-Z]\w+: .*?)"/;

/** The sentence that an error begins with, with the run time's quotes; or `undefined`. */
export const sentenceOf = (text) => OPENING.exec(text)?.[1].replace(/(?<=[ (])'(.*?)'/g, '"$1"');

/** Each error in a compiler's output. `text` has its follow-up lines too. */
export function parseErrors(output) {
  return output
    .split(/^(?=\S)/m)
    .filter((entry) => /\berror TS\d+/.test(entry))
    .map((entry) => {
      const [, file, line, column, text = entry] = /^(.+?)\((\d+),(\d+)\): error (.*)/s.exec(entry) ?? [];
      return { file, line: Number(line), column: Number(column), text: text.trim() };
    });
}

/** Compiles `files` as one project, and returns its errors. */
export function compile(files, version, options = STRICTEST) {
  const { stdout, stderr, status } = linkedProject({ ...files, "tsconfig.json": tsconfig(options) }).tsc(version);
  const errors = parseErrors(stdout);
  if ((status === 0) !== (errors.length === 0)) throw new Error(`tsc ended with ${status}:\n${stdout}${stderr}`);
  return errors;
}

/** The errors that a source expects. A mark is a comment that underlines where one begins: `//  ~~~ Part of its text`. */
export function marksOf(source) {
  return source.split("\n").flatMap((text, line) => {
    const mark = /^(\s*\/\/\s*)~+ (.*)/.exec(text);
    return mark ? { line, column: mark[1].length + 1, text: mark[2] } : [];
  });
}

/** Asserts that the errors in `file` are just those that its source marks. */
export function expectMarked(errors, file, source) {
  const found = errors.filter((error) => error.file === file);
  expect(found.map((error) => ({ ...error, text: singleQuoted(error.text) }))).toEqual(
    marksOf(source).map((mark) => ({ ...mark, file, text: expect.stringContaining(singleQuoted(mark.text)) })),
  );
}
