import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { installedProject } from "../../test/support/project.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const project = installedProject(
  Object.fromEntries(["nodes.ts", "main.ts", "good.json", "bad.json"].map((name) => [name, read(name)])),
);
const generated = project.cli("gen", "nodes.ts", "--out", "checker.ts");

test("checker.ts is what the installed command generates", () => {
  expect(generated).toMatchObject({ status: 0, stderr: "" });
  const fix = "node dist/cli/main.js gen examples/config/nodes.ts --out examples/config/checker.ts";
  expect(read("checker.ts").replaceAll("\r\n", "\n"), `Run: ${fix}`).toBe(project.read("checker.ts"));
});

test("a good order runs", () => {
  const { status, stdout } = project.tsx("main.ts", "good.json");
  const lines = stdout.trimEnd().split("\n");
  expect([status, lines.length, lines[0]]).toEqual([0, 20, "16.8 °C, heater on"]);
  expect(stdout).toContain("heater off");
});

test("a bad order is refused before any tick", () => {
  expect(project.tsx("main.ts", "bad.json")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(
      /^nodes\.ts:\d+: Premature_sd_req: thermostat requires "reading" before noisySensor estimates it\. Move noisySensor up\.\n$/,
    ),
  });
});
