// Replays in which a task is not asked what it was in the log.
import { fileURLToPath } from "node:url";
import { clock, lang, param, sd, sequence, task } from "sd-logic";
import { expect, test, vi } from "vitest";
import { linkedProject } from "../../../../test/support/project.js";
import { modelOf, newPath, one, readAll, recorded, x } from "../../test/support.js";
import { changes, versionTwo } from "../../test/version-2.js";
import { recordTo, replay, startRecording } from "../index.js";

const route = sd("route", Number);
const [scale, period, latency] = [param("scale", 1), param("period", 5), param("latency", 40)];
const planning = (work = async ({ x }) => 100 + x, entry = x) =>
  modelOf(
    one("aim", [clock, scale], x, ({ clock, scale }) => scale * clock.tick),
    task({
      name: "planner",
      requires: [entry],
      when: lang({ requires: [clock, period], logic: ({ clock, period }) => clock.tick % period === 0 }),
      output: route,
      initial: 0,
      latencyMs: latency,
      work,
    }),
  );

async function warningsOf(model, path, options = {}) {
  const warnings = [];
  await replay(model, path, { compare: false, onWarning: (warning) => warnings.push(warning), ...options });
  return warnings;
}

const CHANGES = [
  [{ scale: 2 }, "on tick 5, the task planner is given x = 10, where the log has 5"],
  [{ period: 4 }, "on tick 4, the task planner is started, as it was not in the log"],
  [{ period: 7 }, "on tick 5, the task planner is not started, as it was in the log"],
  [{ latency: 60 }, "on tick 0, the task planner is due on tick 3, where the log has 2"],
];

test("the first change in what a task is asked is told once, with its tick", async () => {
  const path = await recorded(planning(), 20);
  for (const [params, words] of CHANGES)
    expect(await warningsOf(planning(), path, { params })).toEqual([expect.stringContaining(words)]);
  for (const from of [0, 6]) expect(await warningsOf(planning(), path, { from })).toEqual([]);
});

test("so is a change that no dimension shows, and one in a history", async () => {
  const times = (k) => planning(undefined, lang({ requires: [x], logic: ({ x }) => k * x }).as("x"));
  expect(await warningsOf(times(2), await recorded(times(1), 9), { compare: true })).toEqual([
    expect.stringContaining("x = 10, where the log has 5"),
  ]);
  const looking = planning(async ({ x }) => x(1) ?? 0, x.history(1));
  expect(await warningsOf(looking, await recorded(looking, 9), { params: { scale: 2 } })).toEqual([
    expect.stringContaining("on tick 5, the task planner is given other values"),
  ]);
});

test("a log without the starts is judged by what the task reads", async () => {
  const path = fileURLToPath(new URL("../../test/version-2.mcap", import.meta.url));
  expect(await warningsOf(versionTwo(), path)).toEqual([]);
  const recount = one("count", [clock], changes, ({ clock }) => (clock.tick < 30 ? 2 : 9));
  const nodes = versionTwo().nodes.map((node) => (node.name === "count" ? recount : node));
  expect(await warningsOf(modelOf(...nodes), path)).toEqual([
    expect.stringContaining('on tick 46, the task router is started while "changes" is not as in the log'),
  ]);
});

test("a question that is long, or holds what the log omits, is logged as a digest, and still compared", async () => {
  const long = lang({ requires: [x], logic: ({ x }) => new Array(2000).fill(x) }).as("x");
  for (const [entry, omit] of [
    [long, []],
    [x, ["x"]],
  ]) {
    const [model, path] = [planning(async () => 1, entry), newPath()];
    await model.run({ ticks: 9, minMs: 0, record: recordTo(path, { omit }) });
    const { header, ticks } = await readAll(path);
    const place = header.dimensions.findIndex(({ name }) => name === "~planner~start");
    expect(Object.keys(JSON.parse(ticks[5].values[place]))).toEqual(["due", "digest"]);
    expect(await warningsOf(model, path)).toEqual([]);
    expect(await warningsOf(model, path, { params: { scale: 2 } })).toEqual([
      expect.stringContaining("on tick 5, the task planner is given other values"),
    ]);
  }
});

test("runTasks gives what a real run does, in a log that replays", async () => {
  const path = await recorded(planning(), 20);
  for (const [params] of CHANGES) {
    const [real, out] = [newPath(), newPath()];
    await planning().run({ ticks: 20, minMs: 0, params, record: recordTo(real) });
    expect(await warningsOf(planning(), path, { params, runTasks: true, record: recordTo(out) })).toEqual([]);
    for (let to = 0; to < 20; to += 3) {
      const [ours, theirs] = await Promise.all([out, real].map((log) => replay(planning(), log, { to })));
      expect(ours.get(route)).toBe(theirs.get(route));
    }
  }
  await expect(
    replay(
      planning(async () => 1),
      path,
      { runTasks: true },
    ),
  ).rejects.toThrow('on tick 2, planner gives "route" as 1');
});

test("runTasks lets a result land as late as it did, and calls no work from before the part or after it", async () => {
  const [machine, path] = [planning().start(), newPath()];
  const recording = startRecording(machine, path);
  // No promise settles between these ticks, so each result lands two ticks late.
  for (let i = 0; i < 4; i++) {
    for (let ticks = i === 0 ? 4 : 5; ticks > 0; ticks--) machine.tick();
    await new Promise(setImmediate);
  }
  await recording.close();
  const work = vi.fn(async ({ x }) => 100 + x);
  await replay(planning(work), path, { runTasks: true, from: 7, to: 14 });
  expect(work.mock.calls.map(([{ x }]) => x)).toEqual([5, 10]);
});

test("work that only one of the two runs aborts is told of, and runTasks does not wait for the log", async () => {
  const stay = param("stay", 20);
  const when = lang({ requires: [clock], logic: ({ clock }) => clock.tick === 0 });
  const run = task({ name: "planner", when, output: route, initial: 0, latencyMs: 60, work: async () => 7 });
  const model = modelOf(
    sequence({ name: "job", repeat: true, otherwise: { route: 0 }, steps: [{ name: "ask", run, forMs: stay }] }),
  );
  const [short, long] = [await recorded(model, 5), newPath()];
  await model.run({ ticks: 5, minMs: 0, params: { stay: 900 }, record: recordTo(long) });
  expect(await warningsOf(model, short, { params: { stay: 900 } })).toEqual([
    expect.stringMatching(/^on tick 3, .* gets no result/),
  ]);
  expect(await warningsOf(model, long, { params: { stay: 20 } })).toEqual([
    expect.stringMatching(/^on tick 3, .* has not been started/),
  ]);
  expect((await replay(model, short, { params: { stay: 900 }, compare: false, runTasks: true })).get(route)).toBe(7);
});

test("a flat-out run names the task whose work can never end, and goes on", () => {
  const project = linkedProject({
    "robot.js": `import { clock, lang, model, sd, task } from "sd-logic";
const when = lang({ requires: [clock], logic: ({ clock }) => clock.tick % 3 === 0 });
export default model([task({ name: "planner", when, output: sd("cost", Number), initial: 0, work: () => new Promise(() => {}) })]);`,
  });
  const { status, stderr } = project.cli("run", "robot.js", "--ticks", "9");
  expect(stderr).toContain(
    "Stalled_task: planner is due on tick 1, but its work awaits something that can never happen",
  );
  expect(status).toBe(0);
});
