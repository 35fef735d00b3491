// The set-ups in docs/guides/editors.md, taken from the page itself.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findProgram } from "../support/programs.js";
import { folder, installedProject, ROOT } from "../support/project.js";
import { robot, TSCONFIG, TUTORIAL } from "./samples.js";

const page = readFileSync(join(ROOT, "docs/guides/editors.md"), "utf8");
const block = (language) => page.match(new RegExp(`\`\`\`${language}\\r?\\n([^]*?)\`\`\``))[1];

const PREMATURE = 'updateX requires "v" before updateV estimates it. Move updateV up.';
const nvim = findProgram("nvim");

test.skipIf(!nvim)("Neovim shows a problem, repairs it, hovers and jumps, with the installed package", () => {
  const sound = robot('import { x } from "./dimensions.js";\n/* 😀 é */ export default model([updateV, updateX]);');
  const project = installedProject({
    ...TUTORIAL,
    "tsconfig.json": TSCONFIG,
    "robot.ts": sound,
    "init.lua": block("lua"),
  });
  const home = folder();
  const homes = Object.fromEntries(["CACHE", "CONFIG", "DATA", "STATE"].map((kind) => [`XDG_${kind}_HOME`, home]));
  const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S", join(ROOT, "test/editor/session.lua")];
  spawnSync(nvim, args, { cwd: project.dir, env: { ...process.env, ...homes }, stdio: "ignore", timeout: 280_000 });
  expect(JSON.parse(project.read("seen.json"))).toEqual({
    message: `Premature_sd_req: ${PREMATURE}`,
    marked: "updateX",
    action: expect.stringContaining("Reorder the nodes: move updateV"),
    hover: expect.stringContaining("Estimated by `updateX`"),
    jump: "nodes.ts updateX",
  });
  expect(project.read("mended.txt")).toBe(sound);
});
