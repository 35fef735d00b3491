// One mistake in a robot of many files is one error, in its place, that begins with its sentence.
import { beforeAll, describe, expect, test } from "vitest";
import { compile, STRICTEST, sentenceOf } from "../support/compile.js";
import { COMPILERS } from "../support/project.js";
import { ARENA, arenaWith, FILES, MISTAKES } from "./arena-mistakes.js";

const cases = Object.entries(MISTAKES).map(([name, [change, file, at, begins]], i) => ({
  name,
  folder: `${i}/`,
  changed: change[0],
  sources: arenaWith(change),
  file,
  at,
  begins,
}));

/** A mistake's own files: the one that is changed, and those after it. The rest are the sound robot's, and compiled once. */
function filesOf({ folder, changed, sources }) {
  const own = FILES.slice(FILES.indexOf(changed));
  const redirect = (text, name) => (own.includes(name) ? text : `"../sound/${name}.js"`);
  return own.map((name) => [`${folder}${name}.ts`, sources[name].replace(/"\.\/(\w+)\.js"/g, redirect)]);
}

const files = Object.fromEntries([
  ["platform.d.ts", "interface AbortSignal { readonly aborted: boolean }"],
  ...FILES.map((name) => [`sound/${name}.ts`, ARENA[name]]),
  ...cases.flatMap(filesOf),
]);

describe.each(Object.keys(COMPILERS))("TypeScript %s", (version) => {
  let errors = [];
  beforeAll(() => {
    errors = compile(files, version, { ...STRICTEST, lib: ["es2023"], skipLibCheck: true });
  });

  test("the robot itself has no error", () => {
    expect(errors.filter(({ file }) => !/^\d+\//.test(file))).toEqual([]);
  });

  test.each(cases)("$name", ({ folder, file, at, begins }) => {
    const found = errors.filter((error) => error.file.startsWith(folder));
    expect(found).toMatchObject([{ file: `${folder}${file}.ts` }]);
    const [{ line, column, text }] = found;
    expect(files[found[0].file].split("\n")[line - 1].slice(column - 1, column - 1 + at.length)).toBe(at);
    const message = text.replace(/^TS\d+: /, "");
    expect((sentenceOf(text) ?? message).slice(0, begins.length)).toBe(begins);
    expect(message.indexOf(begins.split(" ")[0])).toBeLessThan(60);
    expect(message).not.toContain('\\"');
  });
});
