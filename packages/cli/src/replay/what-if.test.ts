import { spawn } from "node:child_process";
import { renameSync } from "node:fs";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { linkedProject } from "../../../../test/support/project.js";

const MODEL = `import { clock, input, model, node, param, sd, typed, V } from "sd-logic";
import { bias } from "./bias.js";
const [push, x, pose, side] = [sd("push", Number), sd("x", Number, { unit: "m" }), sd("pose", typed()), sd("side", String)];
export default model([
  input({ name: "sense", requires: [clock], estimates: [push], read: ({ clock }) => ({ push: clock.tick }) }),
  node({ name: "move", requires: [push, param("kp", 1), x.past(1, V(0))], estimates: [x], logic: ({ push, kp, x }) => ({ x: x + kp * push + bias(push) }) }),
  node({ name: "place", requires: [x], estimates: [pose, side], logic: ({ x }) => ({ pose: { at: [x, -2 * x] }, side: x > 20 ? "far" : "near" }) }),
]);`;
const bias = (value) => `let calls = 0; export const bias = (push) => ${value};`;

let project: ReturnType<typeof linkedProject>;
const replay = (...flags) => project.cli("replay", "robot.ts", "run.mcap", ...flags);

beforeAll(() => {
  project = linkedProject({ "robot.ts": MODEL, "bias.ts": bias(0), "half.json": '{ "kp": 0.5 }' });
  expect(project.cli("run", "robot.ts", "--ticks", "10", "--record", "run.mcap").status).toBe(0);
});

test("other parameters give a summary, and a log that replays with them", () => {
  expect(replay("--set", "kp=2", "--record", "new.mcap")).toEqual({
    status: 1,
    stdout: `Replayed 10 ticks with kp=2: 3 dimensions changed.
dimension  node   from tick  ticks  largest change
x          move   1          9      +45 m, 45 → 90 on tick 9
pose       place  1          9      -90, -90 → -180 at .at[1] on tick 9
side       place  5          1      first "near" → "far"
`,
    stderr: "Recorded to new.mcap.\n",
  });
  expect(project.cli("replay", "robot.ts", "new.mcap").status).toBe(0);
});

test("a part starts from the log's state", () => {
  expect(replay("--from", "7", "--to", "8").stdout).toBe(
    "Replayed 2 ticks (7 to 8): every value matches to the bit.\n",
  );
  expect(replay("--from", "9", "--params", "half.json").stdout).toMatch(
    /\nx +move +9 +1 +-4.5 m, 45 → 40.5 on tick 9\n/,
  );
});

test.each([
  [["--set", "kq=1"], 'Did you mean "kp"?'],
  [["--from", "5", "--to", "4"], "--from 5 is after --to 4."],
  [["--from", "10"], "10"],
])("%j is a wrong call", (flags, message) => {
  expect(replay(...flags)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--strict names the impure node, and a what-if that fails still has its summary", () => {
  onTestFinished(() => project.write({ "bias.ts": bias(0) }));
  project.write({ "bias.ts": bias("calls++") });
  expect(replay("--strict")).toMatchObject({ status: 1, stderr: expect.stringMatching(/Impure_logic: .*move/) });
  project.write({ "bias.ts": bias("push < 3 ? 0 : push.no.such") });
  expect(replay("--set", "kp=2")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Replayed 3 ticks with kp=2: 2 dimensions changed."),
    stderr: expect.stringMatching(/^error: Node_failed/),
  });
});

test("--watch replays on each save of an import or of the parameters, and outlives errors", async () => {
  project.write({ "live.json": "{}" });
  const args = ["replay", "robot.ts", "run.mcap", "--watch", "--params", "live.json", "--record", "live.mcap"];
  const child = spawn(process.execPath, [project.bin, ...args], { cwd: project.dir });
  onTestFinished(() => {
    child.kill();
    project.write({ "bias.ts": bias(0) });
  });
  let heard = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (heard += text));
  async function hear(...texts) {
    await vi.waitFor(() => [...texts, "Watching"].map((text) => expect(heard).toContain(text)), 120_000);
    heard = "";
  }
  await hear("every value matches", "Watching 3 files");
  project.write({ "bias.ts": "export const = ;" });
  await hear("error:", "bias.ts");
  project.write({ "draft.tmp": bias("(push === 4 ? 1 : 0)") });
  renameSync(project.path("draft.tmp"), project.path("bias.ts"));
  await hear("+1 m, 10 → 11 on tick 4", "Recorded to live.mcap.");
  project.write({ "live.json": '{ "kp": 3 }' });
  await hear("with kp=3");
});
