import { readFileSync } from "node:fs";
import {
  choose,
  clock,
  dynamicModel,
  every,
  input,
  instance,
  lang,
  Op,
  output,
  queue,
  random,
  sd,
  subsystem,
  typed,
  V,
} from "sd-logic";
import { describe, expect, test, vi } from "vitest";
import {
  cart,
  far,
  judge,
  modelOf,
  move,
  newPath,
  one,
  push,
  readAll,
  recorded,
  saved,
  sense,
  source,
  thing,
  x,
} from "../../test/support.js";
import versionOne, { READINGS, reading } from "../../test/version-1.js";
import { recordTo, replay, startRecording } from "../index.js";
import { firstDifference } from "./difference.js";

const y = sd("y", Number);
const scale = (gain, from = 0) =>
  one("scale", [push, clock], y, ({ push, clock }) => (clock.tick < from ? push : push * gain));
const counter = source("count", push, (tick) => tick);
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

test("the version 1 log replays", async () => {
  const machine = await replay(versionOne, new URL("../../test/version-1.mcap", import.meta.url), {
    onWarning: expect.unreachable,
  });
  expect([machine.ticks, machine.seed, machine.get(reading), machine.get(reading, 2)]).toStrictEqual([
    15,
    5,
    READINGS[6],
    READINGS[4],
  ]);
});

test("no input, output or hook is called, and the period is not kept", async () => {
  const world = vi.fn(() => Math.random());
  const hooks = { start: world, stop: world };
  const nodes = [
    source("sense", push, world, hooks),
    move,
    output({ name: "drive", requires: [x], write: world, ...hooks }),
  ];
  const hourly = dynamicModel(nodes, { periodMs: 3_600_000 });
  const path = await recorded(hourly, 10);
  world.mockClear();
  expect((await replay(hourly, path)).ticks).toBe(10);
  expect(world).not.toHaveBeenCalled();
});

test("a replay leaves a queue's items to the live machine", async () => {
  const events = queue({ capacity: 4 });
  const live = modelOf(
    input({ name: "listen", requires: [events], estimates: [thing], read: ({ queue }) => ({ thing: queue.items }) }),
  );
  const path = await recorded(live, 2);
  events.push("news");
  await replay(live, path);
  expect((await live.run({ ticks: 1 })).get(thing)).toEqual(["news"]);
});

test("inputs within rates, modes, subsystems and instances come from the log", async () => {
  const read = vi.fn(() => Math.random());
  const wheel = subsystem({ name: "wheel", nodes: [every(3, source("encoder", push, read)), move] });
  const aliased = input({ name: "real", estimates: [y.as("value")], read: () => ({ value: read() }) });
  const model = modelOf(
    instance(wheel, { prefix: "left/" }),
    every(2, instance(wheel, { name: "right", bind: { push: sd("rightPush", Number) } })),
    source("switch", far, () => read() > 0.5),
    choose({ name: "mode", by: far, cases: { true: aliased, false: one("simulated", [x], y, ({ x }) => -x) } }),
  );
  const path = await recorded(model, 60);
  read.mockClear();
  expect((await replay(model, path)).ticks).toBe(60);
  expect(read).not.toHaveBeenCalled();
});

test("a value that an input left out under warnings is left out again", async () => {
  const gappy = input({
    name: "gappy",
    requires: [clock],
    estimates: [push],
    read: ({ clock }) => (clock.tick === 1 ? {} : { push: 1 }),
  });
  const nodes = [gappy, one("late", [push.past(1, V(-1))], y, ({ push }) => push)];
  const lenient = dynamicModel(nodes, { safety: "warnings", onWarning() {} });
  const path = await recorded(lenient, 3);
  expect((await replay(lenient, path)).get(y)).toBe(-1);
  await expect(replay(dynamicModel(nodes), path)).rejects.toThrow('lacks "push" on tick 1');
});

describe("a difference", () => {
  test("is named by its first tick, node and dimension, with both values", async () => {
    const after = one("after", [y], x, ({ y }) => y);
    const path = await recorded(modelOf(counter, scale(1), after), 10);
    expect(await failure(replay(modelOf(counter, scale(2, 4), after), path))).toMatchObject({
      code: "Replay_diverged",
      tick: 4,
      node: "scale",
      sd: "y",
      message: 'Replay_diverged: on tick 4, scale gives "y" as 8, but the log has 4.',
    });
  });

  test("is blamed on the case that ran", async () => {
    const odd = lang({ requires: [clock], logic: ({ clock }) => clock.tick % 2 === 1 });
    const modes = (n) =>
      modelOf(
        choose({
          name: "mode",
          by: odd,
          cases: { false: one("a", [], thing, () => 0), true: one("b", [], thing, () => ({ at: [n] })) },
        }),
      );
    await expect(replay(modes(-0), await recorded(modes(0), 4))).rejects.toThrow(
      'on tick 1, mode/b gives "thing" at .at[0] as -0, but the log has 0',
    );
  });

  test("that a new name may explain says so", async () => {
    const dice = (name) => modelOf(one(name, [random], y, ({ random }) => random.next()));
    await expect(replay(dice("new"), await recorded(dice("old"), 1))).rejects.toThrow("That came from old");
  });

  test("of one bit counts, unless the tolerance covers it", async () => {
    const path = await recorded(modelOf(counter, scale(1)), 5);
    const rounded = modelOf(counter, scale(1 + Number.EPSILON));
    await expect(replay(rounded, path)).rejects.toThrow("as 1.0000000000000002, but the log has 1.");
    await expect(replay(rounded, path, { tolerance: 1e-17 })).rejects.toThrow("Replay_diverged");
    expect((await replay(rounded, path, { tolerance: 1e-12 })).ticks).toBe(5);
  });

  test.each([
    [{ a: NaN, b: 1 }, { b: 1, a: NaN }, 0, undefined],
    [{ a: undefined }, {}, 0, ".a"],
    [{}, { "b c": 1 }, 0, '["b c"]'],
    [[1], [1, 2], 0, ".length"],
    [[undefined], new Array(1), 0, "[0]"],
    [Float32Array.of(1), Float64Array.of(1), 0, ""],
    [Float64Array.of(1, 2), Float64Array.of(1, 2.001), 0.01, undefined],
    [new Map([["k", 1]]), new Map([["k", 2]]), 0, ".values()[0]"],
    [new Set([1, 2]), new Set([2, 1]), 0, ".keys()[0]"],
    [new Date(1), new Date(2), 9, ""],
    [new Date(NaN), new Date(NaN), 0, undefined],
    [1e12, 1e12 + 1, 1e-9, undefined],
    [0, 2e-9, 1e-9, ""],
    [Infinity, 1, 1e9, ""],
    [NaN, 1, 1e9, ""],
    [1n, 1, 1, ""],
    ["ab", "ac", 0, ""],
    ["a".repeat(300), "a".repeat(301), 0, ".slice(300)"],
  ])("between %o and %o, within %d, is at %o", (a, b, tolerance, path) => {
    expect(firstDifference(a, b, tolerance)?.path).toBe(path);
  });
});

describe("a run that failed", () => {
  const fragile = one("fragile", [push], x, ({ push }) => {
    if (push === 3) throw new RangeError("three");
    return push;
  });
  const mended = one("fragile", [push], x, ({ push }) => push);
  const late = source("late", y, () => Math.random());

  async function crash(model) {
    const path = newPath();
    return { path, error: await failure(model.run({ minMs: 0, record: recordTo(path) })) };
  }

  test("holds the failing tick's inputs, so the replay throws too", async () => {
    const { path, error } = await crash(modelOf(counter, fragile, late));
    expect((await readAll(path)).ticks.at(-1)).toMatchObject({
      tick: 3,
      values: { 0: 3 },
      failure: { node: "fragile" },
    });
    const again = await failure(replay(modelOf(counter, fragile, late), path));
    expect([again.message, again.cause]).toEqual([error.message, new RangeError("three")]);
  });

  test.each([
    [[], 4, "no longer happens"],
    [[late], 3, "as far as its last tick's inputs go"],
  ])("passes once the node is mended, as far as the inputs go (%#)", async (rest, ticks, words) => {
    const { path } = await crash(modelOf(counter, fragile, ...rest));
    const [onWarning, out] = [vi.fn(), newPath()];
    expect((await replay(modelOf(counter, mended, ...rest), path, { onWarning, record: recordTo(out) })).ticks).toBe(
      ticks,
    );
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(words));
    expect((await readAll(out)).ticks.map(({ failure }) => failure)).toEqual(new Array(ticks).fill(undefined));
  });

  const unplugged = () => {
    throw new Error("unplugged");
  };

  test.each([
    source("edge", y, unplugged),
    source("edge", y, () => "not a number"),
    output({ name: "edge", requires: [], write: unplugged }),
  ])("at an input or an output fails in the same words (%#)", async (edge) => {
    const { path, error } = await crash(modelOf(counter, edge));
    expect(await failure(replay(modelOf(counter, edge), path))).toMatchObject({
      message: error.message,
      code: error.code,
      node: "edge",
      tick: 0,
    });
  });

  test("at an input still fails once that is renamed", async () => {
    const { path, error } = await crash(modelOf(source("edge", y, unplugged)));
    await expect(replay(modelOf(source("renamed", y, () => 0)), path)).rejects.toThrow(error.message);
  });

  test("and was ticked again replays the tries that counted", async () => {
    const pushes = [1, 3, 3, 2];
    const model = modelOf(
      source("sense", push, () => pushes.shift()),
      fragile,
    );
    const [machine, path, onWarning] = [model.start(), newPath(), vi.fn()];
    const recording = startRecording(machine, path);
    machine.tick();
    for (let i = 0; i < 2; i++) expect(() => machine.tick()).toThrow("three");
    machine.tick();
    await recording.close();
    expect((await replay(model, path, { onWarning })).get(x)).toBe(2);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("tried again (2)"));
  });

  test("only today is blamed on a value that differed first", async () => {
    const check = one("check", [y], x, ({ y }) => (y > 100 ? unplugged() : y));
    const path = await recorded(modelOf(counter, scale(1), check), 5);
    await expect(replay(modelOf(counter, scale(1000), check), path, { onWarning() {} })).rejects.toThrow(
      "on tick 1, scale gives",
    );
  });
});

describe("record", () => {
  const sum = one("sum", [y.past(1, Op), push], y, ({ y = 0, push }) => y + push);

  test("computes today's node over yesterday's log, and omits what that did", async () => {
    const [path, out] = [await recorded(modelOf(counter, move), 4, { omit: [x] }), newPath()];
    await replay(modelOf(counter, move, sum), path, { record: recordTo(out) });
    const { header, ticks } = await readAll(out);
    expect(ticks.map(({ values }) => values[2])).toEqual([0, 1, 3, 6]);
    expect([header.seed, header.nodes[0].role, header.dimensions[1].omitted]).toEqual([7, "input", true]);
  });

  test("does so over a log that began mid-run, and the new log replays", async () => {
    const [machine, path, out] = [await modelOf(counter, move).run({ ticks: 5, minMs: 0 }), newPath(), newPath()];
    await machine.run({ ticks: 4, minMs: 0, record: recordTo(path) });
    const [today, onWarning] = [modelOf(counter, move, every(2, sum)), vi.fn()];
    await replay(today, path, { record: recordTo(out), onWarning });
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('too little history of "y"'));
    expect((await readAll(out)).ticks.map(({ values }) => values[2])).toEqual([5, 6, 6, 14]);
    expect((await replay(today, out)).get(y)).toBe(14);
  });

  test("writes the whole of a run that diverges", async () => {
    const [path, out] = [await recorded(modelOf(counter, scale(1)), 4), newPath()];
    await expect(replay(modelOf(counter, scale(2)), path, { record: recordTo(out) })).rejects.toThrow("on tick 1");
    expect((await readAll(out)).ticks.map(({ values }) => values[1])).toEqual([0, 2, 4, 6]);
  });

  test("never overwrites the log in hand", async () => {
    const path = await recorded(cart, 2);
    await expect(replay(cart, path, { record: recordTo(path, { force: true }) })).rejects.toThrow(
      "is the log that is being replayed",
    );
    expect((await readAll(path)).ticks).toHaveLength(2);
  });
});

test.each([
  [
    'lacks "y", which the model takes from the input gyro',
    modelOf(
      sense,
      source("gyro", y, () => 0),
    ),
  ],
  ['lacks "x", which the model takes from the input odometer', modelOf(source("odometer", x, () => 0))],
  ["is of another model", modelOf(one("other", [], y, () => 0))],
  [
    'the input "push" with no codec',
    modelOf(source("sense", sd("push", typed(), { codec: { encode: String, decode: Number } }), () => 0)),
  ],
])("a log that %s is refused", async (words, model) => {
  const error = await failure(replay(model, await recorded(cart, 2, { omit: [x] })));
  expect(error).toMatchObject({ code: "Invalid_log", message: expect.stringContaining(words) });
});

test("a dimension that is gone, and another period, are warnings", async () => {
  const onWarning = vi.fn();
  await replay(dynamicModel([sense, move]), await recorded(modelOf(sense, move, judge), 2), { onWarning });
  expect(onWarning.mock.calls.flat()).toEqual([
    expect.stringContaining('holds "far"'),
    expect.stringContaining("a period of 20 ms"),
  ]);
});

test("a result that has become an input is a warning", async () => {
  const onWarning = vi.fn();
  await replay(
    modelOf(
      sense,
      source("odometer", x, () => 0),
      judge,
    ),
    await recorded(cart, 2),
    { onWarning },
  );
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('holds "x" as a result'));
});

test("a log with no ticks is a warning, and is refused if a cut took them", async () => {
  const onWarning = vi.fn();
  await replay(cart, await recorded(cart, 0), { onWarning });
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("holds no ticks"));
  const bytes = readFileSync(await recorded(cart, 2, { compress: false }));
  const cut = saved(bytes.subarray(0, bytes.indexOf('{"tick":0,')));
  await expect(replay(cart, cut, { onWarning })).rejects.toThrow(/^Invalid_log: .* holds no ticks/);
});

test.each([{ tolerance: -1 }, { tolerance: NaN }, { record: "out.mcap" }, { tolerence: 1 }])(
  "%o is refused",
  async (options) => {
    await expect(replay(cart, "run.mcap", options)).rejects.toThrow("Invalid_argument");
  },
);
