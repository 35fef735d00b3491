import { join } from "node:path";
import { expect, test } from "vitest";
import { linkedProject, ROOT } from "../../test/support/project.js";
import { RADIUS } from "./simulate.js";

const file = (name) => join(ROOT, "examples/odometry", name);

test("it follows a circle from a bag, and its recording replays without the bag", () => {
  const project = linkedProject();
  const { stdout, stderr } = project.tsx(file("main.ts"), "--record", "run.mcap");
  const [x, y] = [Math.sin(10 / RADIUS), 1 - Math.cos(10 / RADIUS)].map((share) => (share * RADIUS).toFixed(2));
  expect(stderr).toBe("");
  expect(stdout).toContain(`1001 ticks. Travelled 10.00 m, to (${x}, ${y}).\nThat is 0.000 m from`);
  expect(project.cli("replay", file("tracker.ts"), "run.mcap").stdout).toContain("1001 ticks: every value matches");
});
