// Compiles the `ts` blocks of the docs. A page's blocks are joined into one module, except that a block
// which begins `// file: NAME.ts` is that file. A line that must fail has a mark under it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compile, expectMarked, STRICTEST } from "./support/compile.js";
import { linkedProject, ROOT } from "./support/project.js";

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

function filesOf(page) {
  const files = {};
  for (const [, code] of read(page).matchAll(/^```ts\n(.*?)^```/gms)) {
    const file = `${page}/${/^\/\/ file: (\S+)/.exec(code)?.[1] ?? "page.ts"}`;
    files[file] = (files[file] ?? "export {};\n") + code;
  }
  return files;
}

let errors = [];
beforeAll(() => {
  const options = {
    ...STRICTEST,
    skipLibCheck: true,
    types: ["node"],
    paths: {
      vitest: [join(ROOT, "node_modules/vitest/dist/index.d.ts")],
      roslib: [join(ROOT, "node_modules/roslib/dist/RosLib.d.ts")],
    },
  };
  const files = Object.entries(Object.assign({}, ...pages.map(filesOf)));
  const those = (usesRoslib) =>
    Object.fromEntries(files.filter(([, text]) => text.includes('"roslib"') === usesRoslib));
  errors = [...compile(those(false), "7", options), ...compile(those(true), "7", { ...options, module: "preserve" })];
});

test.each(pages.flatMap((page) => Object.entries(filesOf(page))))("%s compiles as it says", (file, source) => {
  expectMarked(errors, file, source);
});

const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link within the project leads to something that the package holds", () => {
  const broken = pages.flatMap((page) =>
    Array.from(
      read(page)
        .replace(/^```.*?^```/gms, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    )
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isPacked = /^(docs|examples|README\.md|LICENSE)\b/.test(target) && existsSync(join(ROOT, target));
        return !isPacked || (anchor && !anchorsOf(read(target)).includes(anchor));
      })
      .map(([link]) => page + link),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("errors.md explains every code", () => {
  const codes = Array.from(read("packages/core/src/errors/sd-error.ts").matchAll(/\| "(\w+)"/g), ([, code]) => code);
  expect(codes).toContain("Premature_sd_req");
  expect(codes.filter((code) => !read("docs/reference/errors.md").includes(code))).toEqual([]);
});

const asserting = pages.filter((page) => filesOf(page)[`${page}/page.ts`]?.includes('from "node:assert/strict"'));

test.each(asserting)("%s runs, and its assertions hold", (page) => {
  const ran = linkedProject({ "page.ts": filesOf(page)[`${page}/page.ts`] }).tsx("page.ts");
  expect(ran).toMatchObject({ status: 0, stderr: "" });
});
