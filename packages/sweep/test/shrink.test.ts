import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { openLog as openReader } from "@sd-logic/log/internal";
import {
  clock,
  dynamicModel,
  every,
  input,
  invariant,
  lang,
  node,
  param,
  random,
  sd,
  states,
  task,
  typed,
  V,
} from "sd-logic";
import { openLog, recordTo, replay } from "sd-logic/log";
import { above, and, below, goal, rule, vary } from "sd-logic/verify";
import { describe, expect, test } from "vitest";
import { folder, linkedProject, ROOT } from "../../../test/support/project.js";
import { refusal } from "../../../test/support/refusal.js";
import { traceLines } from "../../cli/src/shrink/trace-table.js";
import { replayNearby } from "../src/shrink/replay-nearby.js";
import { shrink } from "../src/shrink/shrink.js";
import { wordsOf } from "./support.js";

const [x, level] = [sd("x", typed()), sd("level", Number)];
const sensor = (read, into = x) =>
  input({
    name: "sensor",
    requires: [clock, random],
    estimates: [into.as("x")],
    read: ({ clock, random }) => ({ x: read(clock.tick, random) }),
  });
const climb = (next, from = x, into = level) =>
  node({
    name: "climb",
    requires: [into.past(1, V(0)), from.as("x")],
    estimates: [into],
    logic: ({ level, x }) => ({ level: next(level, x) }),
  });
const under = (top) => invariant({ name: "under", requires: [level], holds: ({ level }) => level < top });
const modelOf = (nodes) => dynamicModel(nodes, { periodMs: 10 });

/** Records a run until it fails, and shrinks that. `text` is what the command prints of its inputs. */
async function shrunk(nodes, { ticks = 6000, timeoutMs = 60_000, today = nodes, runTasks, ...start } = {}) {
  const dir = folder();
  const [path, out] = [join(dir, "failed.mcap"), join(dir, "small.mcap")];
  await modelOf(nodes)
    .start(start)
    .run({ ticks, minMs: 0, record: recordTo(path) })
    .catch(() => {});
  const [log, warnings] = [await openReader(path), []];
  const options = { out, force: false, timeoutMs, runTasks, signal: new AbortController().signal, onProgress() {} };
  const result = await shrink(modelOf(today), log, { ...options, onWarning: (text) => warnings.push(text) }).finally(
    () => log.close(),
  );
  const lines = traceLines(result, 0).slice(0, -1);
  const values = lines.slice(1).map((row) => row.replace(/^\S+ +/, ""));
  return { ...result, out, warnings, values, text: lines.join("\n").replace(/ +/g, " ") };
}

describe("sensors", () => {
  const ranged = sd("x", Number, { range: [5, 99] });
  const hits = (t, r) => Array.from({ length: t % 7 }, (_, i) => ({ at: [r.next(), t + i / 8] }));
  function stepsTo3(_, x) {
    let n = 0;
    for (let sum = 0; sum < 3; sum += x) n++;
    return n;
  }

  test.each([
    [
      "the guilty item of a list, and a type's tag",
      [
        sensor((t, r) => (t % 2 ? { is: "beat", n: t } : { is: "scan", ok: true, hits: hits(t, r) })),
        climb((_, x) => (x.is === "beat" ? 0 : Math.max(0, ...x.hits.map(({ at }) => at[1])))),
        under(40.3),
      ],
      ['{is: "scan", ok: true, hits: [{at: [0, 41]}]}'],
    ],
    [
      "a typed array of one length",
      [
        sensor((t, r) => Float64Array.from({ length: 4 }, (_, i) => (t > 9 && i === 2 ? Number.NaN : r.next()))),
        climb((_, x) => x.reduce((a, b) => a + b)),
        under(9),
      ],
      ["[0, 0, NaN, 0]"],
    ],
    [
      "only texts that were seen",
      [sensor((t) => (t < 50 ? "idle" : "go")), climb((_, x) => ({ idle: 0 })[x].valueOf())],
      ['"go"'],
    ],
    [
      "values within the input's range",
      [sensor((t) => 5.5 + t, ranged), climb((level) => level + 1, ranged), under(2)],
      ["5", "5"],
    ],
    [
      "whole turns of a rate",
      [
        sensor((t) => +(t % 500 === 0)),
        every(
          25,
          climb((level, x) => level + x),
        ),
        under(2),
      ],
      ["1", ...Array(24).fill("0"), "1"],
    ],
    ["no value on which a node hangs", [sensor(() => 0.75), climb(stepsTo3), under(2)], ["1"]],
  ])("it keeps %s", async (_, nodes, values) => expect(await shrunk(nodes)).toMatchObject({ values, warnings: [] }));
});

describe("tasks", () => {
  const [go, found, gain] = [sd("go", Boolean), sd("found", Number), param("gain", 1)];
  const slow = (when) =>
    task({ name: "slow", requires: [gain], when, output: found, initial: 0, latencyMs: 30, work: ({ gain }) => gain });

  test("a result lands no sooner than it could, and a tuned parameter is shown", async () => {
    const nodes = [sensor((t) => t === 90, go), slow(go), climb((_, x) => x, found), under(5)];
    expect((await shrunk(nodes, { params: { gain: 7 } })).text).toBe(
      "tick gain go result of slow\n0 7 true\n1 7 false\n2 7 false\n3 7 false {value: 7}",
    );
  });

  test("a result that now answers another question is told of, and runTasks asks that one", async () => {
    const twice = task({
      name: "twice",
      requires: [x],
      when: go,
      output: found,
      initial: 0,
      work: async ({ x }) => 2 * x,
    });
    const pressed = node({ name: "press", requires: [x], estimates: [go], logic: ({ x }) => ({ go: x > 0 }) });
    const nodes = [sensor((t) => (t === 40 ? 77 : 0)), pressed, twice, climb((_, x) => x, found), under(10)];
    const logged = await shrunk(nodes);
    expect(logged.text).toBe("tick x result of twice\n0 1\n1 0 {value: 154}");
    expect(logged.warnings).toEqual([
      expect.stringMatching(/^on tick 1 of the small log, the task twice gets a result/),
    ]);
    const asked = await shrunk(nodes, { runTasks: true });
    expect(asked).toMatchObject({ text: "tick x\n0 5\n1 0", warnings: [] });
    await expect(replay(modelOf(nodes), asked.out, { runTasks: true })).rejects.toThrow("Invariant_broken");
  });

  test("a model with nothing but a task is told that it has no input", async () => {
    const nodes = [
      slow(lang({ requires: [clock], logic: ({ clock }) => clock.tick === 0 })),
      climb((level, x) => level + x, found),
      under(5),
    ];
    expect((await shrunk(nodes)).text).toContain("no input to simplify");
  });
});

describe("the failure stays the one that was logged", () => {
  const late = (early, then) => sensor((t) => (t < 20 ? early : then));
  const limited = sd("level", Number, { range: [-1, 1] });
  const fail = (text) => {
    throw new RangeError(text);
  };
  function twoPlaces(_, x) {
    if (x < 2) throw new Error("bad");
    if (x > 5) throw new Error("bad");
    return 0;
  }

  test.each([
    ["another code", [late(3, 9), climb((_, x) => (x < 2 ? x.no.such : x)), under(5)], "5"],
    ["NaN in an invariant", [late(3, 9), climb((_, x) => (x * x) / x), under(5)], "5"],
    ["NaN in a range", [late(3, 0.41), climb((_, x) => (-2 * x) / x / x, x, limited)], "1"],
    ["the other end of a range", [late(0, -7.5), climb((_, x) => x, x, limited)], "-2"],
    [
      "other words from one line",
      [late(3, 77), climb((_, x) => (x > 50 ? fail(`tag ${x}`) : x < 1 ? fail("empty") : 0))],
      "51",
    ],
    ["the same words from another line", [late(3, 77), climb(twoPlaces)], "6"],
    [
      "another part of a rule",
      [late(3, 77), climb((_, x) => x), rule({ name: "r", holds: and(above(level, 2), below(level, 9)) })],
      "10",
    ],
  ])("and is not %s", async (_, nodes, value) =>
    expect(await shrunk(nodes)).toMatchObject({ values: [value], warnings: [] }),
  );

  test("a model that fails otherwise today is shrunk with a warning", async () => {
    const today = [late(3, 77), climb((_, x) => (x > 50 ? fail("new words") : 0))];
    expect((await shrunk([late(3, 77), climb(twoPlaces)], { today })).warnings).toEqual([
      expect.stringContaining("failed otherwise"),
    ]);
  });
});

describe("varies", () => {
  const wind = sd("wind", Number, { unit: "N" });
  const gusts = (range = [-5, 5], name = "gusts") => vary({ name, output: wind, range, everyMs: 100 });
  const leaky = climb((level, x) => 0.98 * level + 0.1 * x, wind);

  test.each([1, 2, 3])("many weak gusts become one strong one, which the plant answers (seed %i)", async (seed) => {
    const nodes = [gusts(), leaky, under(7.5)];
    const { text, out, changesBefore, error } = await shrunk(nodes, { seed });
    expect(changesBefore).toBeGreaterThan(2);
    expect(text).toBe("ticks vary gives\n0..17 gusts wind = 5 N\nOtherwise wind = 0 N.");
    await expect(replay(modelOf(nodes), out)).rejects.toThrow(error.message);
  });

  test("an option becomes the first that will do, and a vary that plays no part goes", async () => {
    const floor = vary({ name: "floor", output: x, options: [{ grip: 9 }, { grip: 2 }, { grip: 1 }], everyMs: 50 });
    const { text } = await shrunk([gusts([2, 5]), floor, climb((level, { grip }) => level + +(grip < 3)), under(3)]);
    expect(text).toBe("ticks vary gives\n0..2 floor x = {grip: 2}\nOtherwise wind = 2 N, x = {grip: 9}.");
  });

  test("each of two that give one dimension keeps to its own range, under a rate too", async () => {
    const weather = states({
      name: "weather",
      output: sd("sky", String),
      initial: "calm",
      states: {
        calm: { run: every(3, gusts([0, 1])), exits: [{ afterMs: 250, to: "storm" }] },
        storm: { run: gusts([3, 9], "squalls") },
      },
    });
    expect(await shrunk([weather, climb((_, x) => x, wind), under(6.5)])).toMatchObject({
      text: "ticks vary gives\n20..25 weather/storm/squalls wind = 7 N\nOtherwise wind = 0 N, wind = 3 N.",
      warnings: [],
    });
  });

  test("a missed goal keeps all its ticks, and its test goes green when the goal is reached", async () => {
    const nodes = (push) => [
      gusts([-5, 0]),
      climb((level, x) => level + push + x, wind),
      goal({ name: "home", reached: above(level, 75) }),
    ];
    const { text, out, error, trace, warnings } = await shrunk(nodes(1), { ticks: 100 });
    expect([error.code, trace.length, warnings]).toEqual(["Goal_missed", 100, []]);
    expect(text).toMatch(/^ticks vary gives\n\d+\.\.\d+ gusts wind = -3 N\nOtherwise/);
    await expect(replayNearby(modelOf(nodes(1.1)), out)).rejects.toEqual(refusal("Goal_missed", "numbers times"));
    await replayNearby(modelOf(nodes(5)), out, { runs: 50 });
  });

  test("a log of another range is shrunk with a warning", async () => {
    const { warnings } = await shrunk([gusts(), leaky, under(1)], { today: [gusts([4, 5]), leaky, under(1)] });
    expect(warnings).toEqual([expect.stringContaining('values of "wind" that gusts can no longer give')]);
  });
});

describe("replayNearby", () => {
  const [go, stop] = [sd("go", Boolean), sd("stop", Boolean)];
  const buttons = input({
    name: "buttons",
    requires: [clock],
    estimates: [go, stop],
    read: ({ clock: { tick } }) => ({ go: tick === 50, stop: tick === 70 }),
  });
  /** The bug is a stop on the very tick that a ramp ends. */
  const racing = (rampTicks, isMended = false) => [
    buttons,
    climb((level, go) => (level > 0 || go ? level + 1 : 0), go),
    invariant({
      name: "stops",
      requires: [level, stop, stop.past(1, V(false)).as("held")],
      holds: ({ level, stop, held }) => isMended || held || !(stop && level === rampTicks + 1),
    }),
  ];

  test("a race that another ramp has moved is found again, and one that is mended is not", async () => {
    const { out } = await shrunk(racing(20));
    await expect(replayNearby(modelOf(racing(20)), out)).rejects.toEqual(refusal("Invariant_broken", "tick 20"));
    const moved = modelOf(racing(33));
    await replayNearby(moved, out, { runs: 0 });
    const found = join(folder(), "found.mcap");
    await expect(replayNearby(moved, out, { out: found })).rejects.toEqual(
      refusal("Invariant_broken", "13 ticks later", { tick: 33 }),
    );
    await expect(replay(moved, found)).rejects.toThrow("tick 33");
    await expect(replayNearby(modelOf(racing(12)), out)).rejects.toThrow("8 ticks earlier");
    await replayNearby(modelOf(racing(20, true)), out, { runs: 300 });
    await expect(replayNearby(moved, out, { out })).rejects.toThrow("Name another file");
  });

  test("a new default mends a failure, unless the run had set that parameter", async () => {
    const nodes = (gain) => [
      sensor(() => 1),
      node({
        name: "amplify",
        requires: [param("gain", gain)],
        estimates: [level],
        logic: ({ gain }) => ({ level: gain }),
      }),
      under(30),
    ];
    await replayNearby(modelOf(nodes(1)), (await shrunk(nodes(40))).out, { runs: 5 });
    const { out } = await shrunk(nodes(2), { params: { gain: 40 } });
    await expect(replayNearby(modelOf(nodes(1)), out, { runs: 5 })).rejects.toThrow("Invariant_broken");
  });

  test("a threshold that has moved is found again, but another bug nearby is no part of this test", async () => {
    const nodes = (gain) => [sensor((t) => t), climb((_, x) => (x < 25 ? (x.no?.such ?? 0) : gain * x)), under(30)];
    const { out } = await shrunk(nodes(1));
    await expect(replayNearby(modelOf(nodes(0.7)), out)).rejects.toThrow("numbers times 1.5");
    await replayNearby(modelOf([sensor((t) => t), climb((_, x) => (x > 30 ? x.no.such : 0)), under(30)]), out, {
      runs: 30,
    });
  });
});

describe("the command", () => {
  const robot = (next, read = "({ 700: 153.7, 2900: -81.2, 4999: 7.25 })[tick] ?? random.next()") => `
    import { clock, input, invariant, model, node, random, sd, V } from "sd-logic";
    const [x, level] = [sd("x", Number), sd("level", Number)];
    export default model([
      input({ name: "sensor", requires: [clock, random], estimates: [x], read: ({ clock: { tick }, random }) => ({ x: ${read} }) }),
      node({ name: "climb", requires: [level.past(1, V(0)), x], estimates: [level], logic: ({ level, x }) => ({ level: ${next} }) }),
      invariant({ name: "below", requires: [level], holds: ({ level }) => level < 3 }),
    ], { periodMs: 10 });`;
  const LOCK = "level + +[x > 100, x < -50, x > 5 && x < 10][level]";

  function failedProject(source, flags = "") {
    const project = linkedProject({ "robot.ts": source });
    project.cli(...wordsOf(`run robot.ts --ticks 6000 --min-ms 0 --record failed.mcap${flags}`));
    return {
      project,
      shrink: (more = "") => project.cli(...wordsOf(`shrink robot.ts failed.mcap --out small.mcap${more}`)),
    };
  }

  test("it finds three ticks of 5,000, the other commands read its log, and its test fails until the bug is mended", async () => {
    const { project, shrink } = failedProject(robot(LOCK));
    for (const [flags, words] of [
      [" --test failed.mcap --force", "failed.mcap is an input"],
      [" --test package.json", "package.json already exists"],
    ]) {
      expect(shrink(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
      expect(existsSync(project.path("small.mcap"))).toBe(false);
    }
    expect(shrink(" --timeout 0.001ms")).toMatchObject({ status: 0, stderr: expect.stringContaining("out of time") });
    expect(project.cli("replay", "robot.ts", "small.mcap").stderr).toContain("failed in the same way");

    const { status, stdout, stderr } = shrink(" --force --test test/bug.test.ts");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^Shrank 5000 ticks to 3\.\n\ntick {2}x\n0 +101\n1 +-51\n2 +6\n\nInvariant_broken: .*\nWrote small/,
    );
    const log = await openLog(project.path("small.mcap"));
    expect([await log.series("level"), log.failure]).toEqual([[1, 2], expect.stringContaining("Invariant_broken")]);
    await log.close();
    expect(project.cli("replay", "robot.ts", "small.mcap").stderr).toContain("failed in the same way");
    expect(project.cli("why", "small.mcap", "level@1").stdout).toContain("-51");
    expect(project.cli("view", "small.mcap", "--out", "small.html").status).toBe(0);

    symlinkSync(join(ROOT, "node_modules"), project.path("test/node_modules"), "junction");
    const vitest = () => project.node([join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "test/bug"]);
    expect(vitest()).toMatchObject({ status: 1, stderr: expect.stringContaining("Invariant_broken") });
    project.write({ "robot.ts": robot("level / 2 + +(x > 100)") });
    expect(vitest().status).toBe(0);
  });

  test("a failure of a strict run is sought under strict safety", () => {
    const { project, shrink } = failedProject(robot("x > 30 ? Math.random() : 0", "tick"), " --strict");
    expect(shrink(" --test a.test.ts").stdout).toContain("\n0     31\n");
    expect(project.read("a.test.ts")).toContain('safety: "strict"');
  });

  test.each([
    ["does not end in a failure", () => 1],
    ["a failure of the input sensor", (t) => (t < 5 ? 1 : t.no.such)],
  ])("it refuses a log with nothing to shrink: %s", async (words, read) => {
    await expect(shrunk([sensor(read), climb(() => 0)], { ticks: 10 })).rejects.toEqual(
      refusal("Invalid_argument", words),
    );
  });
});
