import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { linkedProject } from "../../../../test/support/project.js";
import { readAll, readIndexed } from "../../../log/test/support.js";

const source = (gain, more = "") => `import { clock, input, model, node, output, sd } from "sd-logic";
const [push, x] = [sd("push", Number), sd("x", Number)];
export default model([
  input({ name: "sense", requires: [clock], estimates: [push], read: ({ clock }) => ({ push: clock.tick }), start: () => console.log("hardware") }),
  node({ name: "scale", requires: [push], estimates: [x], logic: ({ push }) => ({ x: push * (${gain}) }) }),
  output({ name: "drive", requires: [x], write: () => console.log("hardware") }),
  ${more}
]);`;

let project: ReturnType<typeof linkedProject>;
let log: Buffer;
/** Within the message of tick 20. */
let middle: number;

beforeAll(() => {
  project = linkedProject({
    "same.ts": source(1),
    "rounded.ts": source("1 + 1e-13"),
    "changed.ts": source("push < 7 ? 1 : 2"),
    "fragile.ts": source("push < 7 ? 1 : push.no.such"),
    "quitting.ts": source("push < 7 ? 1 : process.exit(0)"),
    "portless.ts": `${source(1)}\nPromise.reject(new Error("no port"));`,
    "added.ts": source(
      1,
      'node({ name: "negate", requires: [x], estimates: [sd("y", Number)], logic: ({ x }) => ({ y: -x }) })',
    ),
    "needy.ts": source(1, 'input({ name: "gyro", estimates: [sd("yaw", Number)], read: () => ({ yaw: 0 }) })'),
  });
  project.write({ "run.mcap": "old" });
  expect(project.cli("run", "same.ts", "--ticks", "30", "--record", "run.mcap", "--force").status).toBe(0);
  // Uncompressed, so that one tick can be aimed at.
  project.write({
    "plain.ts": `import { recordTo } from "sd-logic/log"; import model from "./same.js";
      await model.run({ ticks: 30, record: recordTo("plain.mcap", { compress: false }) });`,
  });
  project.tsx("plain.ts");
  log = readFileSync(project.path("plain.mcap"));
  middle = log.indexOf('{"tick":20,') + 12;
});

const damaged = () => Buffer.from(log).fill(0x30, middle, middle + 1);

describe("replay", () => {
  test("exits 0 when all matches, and touches no hardware", () => {
    expect(project.cli("replay", "same.ts", "run.mcap")).toEqual({
      status: 0,
      stdout: "Replayed 30 ticks: every value matches to the bit.\n",
      stderr: "",
    });
  });

  test("exits 1 with the first difference", () => {
    expect(project.cli("replay", "changed.ts", "run.mcap")).toEqual({
      status: 1,
      stdout: "",
      stderr: 'error: Replay_diverged: on tick 7, scale gives "x" as 14, but the log has 7.\n',
    });
  });

  test("does not pass because the model's code ended the process", () => {
    expect(project.cli("replay", "quitting.ts", "run.mcap")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("before the replay had finished"),
    });
  });

  test("only warns of hardware that the file fails to open", () => {
    expect(project.cli("replay", "portless.ts", "run.mcap")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: outside the replay: Error: no port/),
    });
  });

  test("says that it wrote a run that differs", () => {
    expect(project.cli("replay", "changed.ts", "run.mcap", "--record", "changed.mcap")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Replay_diverged.*\nRecorded to changed.mcap/),
    });
  });

  test("allows for rounding with --tolerance", () => {
    const statuses = [[], ["--tolerance", "1e-9"], ["--tolerance", "-1"]].map(
      (flags) => project.cli("replay", "rounded.ts", "run.mcap", ...flags).status,
    );
    expect(statuses).toEqual([1, 0, 2]);
  });

  test("writes the new run with --record", async () => {
    expect(project.cli("replay", "added.ts", "run.mcap", "--record", "new.mcap", "--omit", "x").status).toBe(0);
    expect((await readIndexed(project.path("new.mcap"))).messages[29].json.values).toEqual({ push: 29, y: -29 });
  });

  test("throws as the recorded run did", () => {
    const crashed = project.cli("run", "fragile.ts", "--record", "crash.mcap");
    expect(crashed).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/scale threw on tick 7.*\n.*fragile\.ts:5/),
    });
    expect(project.cli("replay", "fragile.ts", "crash.mcap")).toMatchObject({
      status: 1,
      stderr: `${crashed.stderr}The recorded run failed in the same way.\n`,
    });
  });

  test("plays a cut log up to its last whole tick, with a warning", () => {
    project.write({ "cut.mcap": log.subarray(0, middle) });
    expect(project.cli("replay", "same.ts", "cut.mcap")).toEqual({
      status: 0,
      stdout: expect.stringContaining("Replayed 20 ticks"),
      stderr: expect.stringMatching(/^warning: cut.mcap is cut short after tick 19\./),
    });
  });

  test.each([
    ['lacks "yaw", which the model takes from the input gyro', "needy.ts", "run.mcap"],
    ["bad.mcap is damaged after tick 19", "same.ts", "bad.mcap"],
    ["same.ts is not an MCAP file", "run.mcap", "same.ts"],
  ])("exits 2 with one line: %s", (words, ...args) => {
    project.write({ "bad.mcap": damaged() });
    const { status, stderr } = project.cli("replay", ...args);
    expect([status, stderr.trimEnd().split("\n")]).toEqual([2, [expect.stringContaining(words)]]);
  });
});

describe("recover", () => {
  test("rewrites a cut log in place, with an index", async () => {
    const own = linkedProject({ "cut.mcap": log.subarray(0, middle) });
    await expect(readIndexed(own.path("cut.mcap"))).rejects.toThrow();
    expect(own.cli("recover", "cut.mcap")).toEqual({
      status: 0,
      stdout: "Wrote 20 ticks to cut.mcap, with an index.\n",
      stderr: "",
    });
    expect((await readIndexed(own.path("cut.mcap"))).messages).toHaveLength(20);
    expect(project.cli("replay", "same.ts", own.path("cut.mcap"))).toMatchObject({ status: 0, stderr: "" });
  });

  test("never destroys what follows damage, nor another file unless forced", async () => {
    const own = linkedProject({ "bad.mcap": damaged(), "out.mcap": "old" });
    expect(own.cli("recover", "bad.mcap")).toMatchObject({ status: 2, stderr: expect.stringContaining("--out") });
    expect(own.cli("recover", "bad.mcap", "--out", "out.mcap")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("already exists"),
    });
    expect(own.read("out.mcap")).toBe("old");
    expect(own.cli("recover", "bad.mcap", "--out", "out.mcap", "--force")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("damaged after tick 19"),
    });
    expect((await readAll(own.path("out.mcap"))).ticks).toHaveLength(20);
    expect(readFileSync(own.path("bad.mcap"))).toEqual(damaged());
    expect(readdirSync(own.dir).sort()).toEqual(["bad.mcap", "out.mcap", "package.json"]);
  });
});
