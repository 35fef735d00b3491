import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { linkedProject } from "../../../test/support/project.js";
import { buildSite } from "./site.js";

const SOUND = {
  "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "types": [] } }',
  "README.md": "See [the flag](docs/guides/flags.md#--json).",
  "docs/guides/flags.md": "# Flags\n\n## `--json`\n",
  "a.ts": `/** Twice {@link one}. */
export const two = 2;
/** The first. */
export function one() {}
/** A thing. */
export interface Thing { "~mark": 1; size: 1 }`,
};

async function build(files) {
  const project = linkedProject({ ...SOUND, ...files });
  const said = [];
  for (const level of ["warn", "error"]) vi.spyOn(console, level).mockImplementation((line) => said.push(line));
  const libraries = [{ specifier: "sd-logic/a", source: "a.ts" }];
  const sound = await buildSite({ root: project.dir, libraries, out: project.path("site") });
  return { sound, said: said.join("\n"), page: (name) => readFileSync(project.path(`site/${name}.html`), "utf8") };
}

test("the site has a page for each export and each guide", async () => {
  const { sound, said, page } = await build({});
  expect({ sound, said }).toEqual({ sound: true, said: "" });
  expect(page("functions/sd-logic_a.one")).toContain("The first.");
  expect(page("index")).toContain('href="documents/Flags.html#--json"');
  expect(page("documents/Flags")).toContain('id="--json"');
  expect(page("interfaces/sd-logic_a.Thing")).not.toContain("~mark");
});

test.each([
  ["a function with no comment", { "a.ts": "export function bare() {}" }],
  ["a constant with no comment", { "a.ts": "export const bare = 1;" }],
  ["an arrow function with no comment", { "a.ts": "export const bare = () => 1;" }],
  ["a class with no comment", { "a.ts": "export class bare {}" }],
  ["an interface with no comment", { "a.ts": "export interface bare { a: 1 }" }],
  ["a type with no comment", { "a.ts": 'export type { bare } from "./b";', "b.ts": "export type bare = () => 1;" }],
  ["a comment's link to nothing", { "a.ts": "/** See {@link bare}. */\nexport const a = 1;" }],
  ["a link to no page", { "docs/more.md": "[a](bare.md)" }],
  ["a link to no heading", { "README.md": "[a](docs/guides/flags.md#bare)" }],
  ["a missing picture", { "docs/more.md": "![a](bare.png)" }],
])("%s fails the build, which names it", async (_, files) => {
  expect(await build(files)).toMatchObject({ sound: false, said: expect.stringContaining("bare") });
});
