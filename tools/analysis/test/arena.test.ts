// The mistakes that cross the arena's borders, as `check` and the language server tell and mend them.
import { expect, test } from "vitest";
import { ARENA, arenaWith, MISTAKES } from "../../../test/compiler/arena-mistakes.js";
import { distinctProblems, problemsIn, repairsOf, warningsIn } from "../src/check.js";
import { applyEdits } from "../src/repairs/edit.js";
import { placeOfSite, warmProject } from "./warm-project.js";

const project = warmProject({ lib: ["es2023"] });

function problemsOf(sources) {
  const files = Object.values(
    project.hold(Object.fromEntries(Object.entries(sources).map(([name, text]) => [`${name}.ts`, text]))),
  );
  return distinctProblems([...files.flatMap(problemsIn), ...files.flatMap(warningsIn)]);
}

test("the arena is sound", () => expect(problemsOf(ARENA)).toEqual([]));

test.each([
  ["a missing entry of the outer otherwise", "robot.ts@otherwise", "Add speed: 0 to the otherwise of supervisor"],
  [
    "a missing entry of an inner otherwise",
    "mission.ts@otherwise",
    "Add found: [] to the otherwise of supervisor/running/work/mission",
  ],
  ["a cycle through two borders", "world.ts@d.speed", 'Make world/wheels read "speed" from the past'],
  ["two subsystems swapped", "robot.ts@supervisor", "Reorder the nodes: move world"],
  ["a failure with no exit", "mission.ts@search", 'Add the exit { failed: true, to: "collect" } to "search"'],
  ["a misspelt target", "mission.ts@to", 'Change it to "collect"'],
  ["a second writer, across borders", "skills.ts@d.place", undefined],
  ["one name with two types", 'robot.ts@sd("rocks", String)', undefined],
  ["a misspelt key of bind", "mission.ts@bind", undefined],
  ["a number as when", "mission.ts@when", undefined],
])("%s is one problem, at %s", (name, place, title) => {
  const [change, , , begins] = MISTAKES[name];
  const sources = arenaWith(change);
  const problems = problemsOf(sources);
  expect(problems.map(({ code, site }) => `${code} ${placeOfSite(site)}`)).toEqual([
    `${begins.split(":")[0]} ${place}`,
  ]);
  const [repair] = repairsOf(problems[0]);
  expect(repair?.title).toBe(title);
  if (!repair) return;
  const editsOf = (name) => repair.edits.filter(({ file }) => file.endsWith(`/${name}.ts`));
  const mended = Object.entries(sources).map(([name, text]) => [name, applyEdits(text, editsOf(name))]);
  expect(problemsOf(Object.fromEntries(mended))).toEqual([]);
});
