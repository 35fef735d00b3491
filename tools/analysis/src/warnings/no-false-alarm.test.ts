import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../../../test/support/project.js";
import { openFiles } from "../project/open-files.js";
import { sourcesIn } from "../project/source-files.js";
import { warningsIn } from "./warnings.js";

test("the examples and the estimators get no warning", () => {
  const paths = ["examples", "packages/estimators/src"].flatMap((folder) => sourcesIn(join(ROOT, folder)));
  const files = openFiles(paths.filter((path) => path.endsWith(".ts") && !path.endsWith(".test.ts")));
  const said = (file) => warningsIn(file).map(({ message }) => `${file.getBaseName()}: ${message}`);
  expect(files.flatMap(said)).toEqual([]);

  // The silence means something only if these files are traced.
  const planner = files.find((file) => file.getFilePath().endsWith("two-wheels/planner.ts"));
  planner.replaceWithText(planner.getFullText().replace("const twiceArea =", "const twiceArea = Math.random() *"));
  expect(said(planner)).toEqual([expect.stringContaining("planner calls Math.random()")]);
}, 120_000);
