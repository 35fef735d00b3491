import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { dynamicModel, sequence } from "sd-logic";
import { recordTo } from "sd-logic/log";
import { expect, test } from "vitest";
import { linkedProject } from "../support/project.js";
import { recordSignals } from "../support/record.js";

async function exported(signals, recording, out = "run.csv") {
  const project = linkedProject();
  await recordSignals(project.dir, "run.mcap", signals, recording);
  expect(project.cli("export", "run.mcap", "--out", out)).toMatchObject({ status: 0, stderr: "" });
  return project.read(out);
}

const KINDS = {
  pose: () => ({ x: -1.5, "a.b": [true, null] }),
  odd: () => [Number.NaN, -Infinity, -0, undefined, 2n ** 64n],
  rest: () => new Map([["k", [new Date(0), new Set(["s"]), Int8Array.of(7)]]]),
};

test("CSV has a column for every part, with exact values", async () => {
  expect(await exported(KINDS, { ticks: 1, periodMs: 2.5, from: 3 })).toBe(
    'tick,timeMs,pose.x,"pose[""a.b""][0]","pose[""a.b""][1]",odd[0],odd[1],odd[2],odd[3],odd[4],rest.k[0],rest.k[1][0],rest.k[2][0]\n' +
      '3,7.5,-1.5,true,,NaN,-Infinity,-0,,18446744073709551616,1970-01-01T00:00:00.000Z,"s",7\n',
  );
});

test("JSON Lines has the same columns, as valid JSON", async () => {
  expect(JSON.parse(await exported(KINDS, { ticks: 1 }, "run.JSONL"))).toEqual({
    ...{ tick: 0, "pose.x": -1.5, 'pose["a.b"][0]': true, 'pose["a.b"][1]': null },
    ...{ "odd[0]": "NaN", "odd[1]": "-Infinity", "odd[2]": -0, "odd[3]": null, "odd[4]": "18446744073709551616" },
    ...{ "rest.k[0]": "1970-01-01T00:00:00.000Z", "rest.k[1][0]": "s", "rest.k[2][0]": 7 },
  });
});

test("text that a spreadsheet would run stays text, in cells and headings", async () => {
  const texts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "'=1", 'a,"b"\r\nc', "größe"];
  const csv = await exported({ "=cmd": (tick) => texts[tick], n: () => -1 }, { ticks: texts.length });
  const [header, ...rows] = parse(csv, { bom: true, record_delimiter: "\n" });
  expect(header).toEqual(["tick", "'=cmd", "n"]);
  expect(rows.map(([, text]) => text)).toEqual(texts.map((text, i) => (i < 7 ? `'${text}` : text)));
  expect(new Set(rows.map(([, , n]) => n))).toEqual(new Set(["-1"]));
  expect(csv[0]).toBe("\ufeff");
});

test("a column that first appears in the last tick is kept, beside its dimension's others", async () => {
  const csv = await exported({ list: (tick) => (tick < 2999 ? [1] : [1, 2]), z: () => 0 }, { ticks: 3000 });
  const rows = parse(csv);
  expect([rows[0], rows[1], rows.at(-1)]).toEqual([
    ["tick", "list[0]", "list[1]", "z"],
    ["0", "1", "", "0"],
    ["2999", "1", "2", "0"],
  ]);
});

test("no two values share a column", async () => {
  const signals = { tick: () => 5, a: () => ({ b: 6 }), "a.b": () => 7, "c.d": () => 8 };
  expect(parse(await exported(signals, { ticks: 1 }), { columns: true })).toEqual([
    { tick: "0", '"tick"': "5", "a.b": "6", '"a.b"': "7", "c.d": "8" },
  ]);
});

test("a failed tick has its row, with the reason", async () => {
  const b = (tick) => (tick === 1 ? JSON.parse("{") : 2);
  const rows = parse(await exported({ a: () => 1, b }, { ticks: 5 }), { columns: true });
  expect(rows).toEqual([
    { tick: "0", a: "1", b: "2", tickFailure: "" },
    { tick: "1", a: "1", b: "", tickFailure: expect.stringMatching(/^Node_failed: make b/) },
  ]);
});

test("a cut log is exported with a warning, and a bad call or log leaves earlier output alone", async () => {
  const project = linkedProject({ "out.csv": "earlier", "text.mcap": "not a log" });
  const bytes = readFileSync(await recordSignals(project.dir, "run.mcap", { a: (tick) => tick }, { ticks: 3 }));
  await recordSignals(project.dir, "wide.mcap", { a: () => new Uint8Array(100_001) }, { ticks: 1 });
  writeFileSync(project.path("cut.mcap"), bytes.subarray(0, -20));
  expect(project.cli("export", "cut.mcap")).toEqual({
    status: 0,
    stdout: "tick,a\n0,0\n1,1\n2,2\n",
    stderr: expect.stringMatching(/^warning: cut.mcap is cut short/),
  });
  bytes[bytes.lastIndexOf('"a"') + 1] ^= 1;
  writeFileSync(project.path("damaged.mcap"), bytes);
  for (const [log, out, message] of [
    ["text.mcap", "out.csv", "Invalid_log"],
    ["damaged.mcap", "out.csv", "damaged"],
    ["wide.mcap", "out.csv", "over 100,000 columns"],
    ["run.mcap", "out.xlsx", "cannot tell the format"],
  ]) {
    const stderr = expect.stringMatching(new RegExp(`^error: .*${message}.*\n$`));
    expect(project.cli("export", log, "--out", out)).toMatchObject({ status: 2, stderr });
  }
  expect(project.read("out.csv")).toBe("earlier");
});

test("a dimension with ever-new keys gets a warning, and a wide one does not", async () => {
  const project = linkedProject();
  const signals = {
    "my tracks": (tick) => new Map([[tick, { x: tick }]]),
    seen: (tick) => Array(tick).fill(0),
    scan: () => new Float32Array(720),
  };
  await recordSignals(project.dir, "run.mcap", signals, { ticks: 300 });
  const { status, stderr } = project.cli("export", "run.mcap", "--out", "run.csv");
  expect(status).toBe(0);
  expect(stderr.split("\n")).toEqual([
    `warning: "my tracks" keeps getting new keys, and takes 300 columns, so the table will be over 657 kB. --json-column 'my tracks' puts it in one column.`,
    expect.stringContaining('"seen"'),
    "",
  ]);
  expect(project.read("run.csv").length).toBeGreaterThan(657_000);

  const narrow = project.cli("export", "run.mcap", "--json-column", "my tracks", "--json-column", "seen");
  expect(narrow.stderr).toBe("");
  expect(parse(narrow.stdout, { columns: true })[2]).toMatchObject({ "my tracks": '{"2":{"x":2}}', seen: "[0,0]" });
  expect(project.cli("export", "run.mcap", "--json-column", "sean")).toEqual({
    status: 2,
    stdout: "",
    stderr: 'error: the log has no dimension "sean". Did you mean "seen"?\n',
  });
});

test("a JSON column holds every kind of value", async () => {
  const project = linkedProject();
  const maps = [new Map([[{}, []]]), new Map<unknown, number>().set(1, 2).set("1", 3), new Map()];
  await recordSignals(
    project.dir,
    "run.mcap",
    { all: () => [...Object.values(KINDS).map((make) => make()), maps] },
    { ticks: 1 },
  );
  const all = [
    { x: -1.5, "a.b": [true, null] },
    ["NaN", "-Infinity", -0, null, "18446744073709551616"],
    { k: ["1970-01-01T00:00:00.000Z", ["s"], [7]] },
    JSON.parse('[[[{},[]]], [[1,2],["1",3]], {}]'),
  ];
  const text = (format) => project.cli("export", "run.mcap", "--json-column", "all", "--format", format).stdout;
  expect(JSON.parse(text("jsonl"))).toEqual({ tick: 0, all });
  expect(JSON.parse(parse(text("csv"))[1][1])).toEqual(all);
});

test("the library's own state has no column", async () => {
  const project = linkedProject();
  const model = dynamicModel([sequence({ name: "s", steps: [{ name: "a" }] })]);
  await model.run({ ticks: 1, record: recordTo(project.path("run.mcap")) });
  expect(project.cli("export", "run.mcap").stdout).toBe('tick,s/step,s/done\n0,"a",false\n');
});

// With 200 ticks, the only write is taken in part.
test.skipIf(process.platform === "win32").each([200, 9000])(
  "a standard output that fills is an error (%i ticks)",
  async (ticks) => {
    const project = linkedProject();
    await recordSignals(project.dir, "run.mcap", { a: () => 1 / 3 }, { ticks });
    const script = 'ulimit -f 1; exec "$0" "$1" export run.mcap > run.csv';
    expect(
      spawnSync("sh", ["-c", script, process.execPath, project.bin], { cwd: project.dir, encoding: "utf8" }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: cannot write to the standard output: EFBIG.*\n$/),
    });
  },
);
