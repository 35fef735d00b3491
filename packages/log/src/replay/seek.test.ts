// Parts of logs, and logs of behaviours, tasks and parameters.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { clock, dynamicModel, param, restore, sd, snapshot, states, task, typed, V } from "sd-logic";
import { describe, expect, test, vi } from "vitest";
import {
  cart,
  far,
  modelOf,
  newPath,
  one,
  push,
  readAll,
  readIndexed,
  recorded,
  saved,
  sense,
  source,
  thing,
  x,
} from "../../test/support.js";
import { changes, drift, gain, power, versionTwo } from "../../test/version-2.js";
import { recordTo, replay, startRecording } from "../index.js";

const FIXTURE = fileURLToPath(new URL("../../test/version-2.mcap", import.meta.url));
const SNAPSHOT = JSON.parse(readFileSync(new URL("../../test/version-2.json", import.meta.url), "utf8"));
const quiet = { onWarning: expect.unreachable };
const y = sd("y", Number);

/** A machine's state, less which objects are one: a part knows that only of those that the log holds. */
const stateOf = (machine) => JSON.stringify(snapshot(machine), (key, value) => (key === "objects" ? undefined : value));

describe("behaviours, tasks and parameters", () => {
  test("of the version 2 log replay, with no work done, to the stored snapshot", async () => {
    const work = vi.fn();
    const machine = await replay(versionTwo(work), FIXTURE, quiet);
    expect([machine.ticks, machine.get(gain), work.mock.calls]).toEqual([605, 0.75, []]);
    expect(stateOf(machine)).toBe(stateOf(restore(versionTwo(), SNAPSHOT)));
  });

  test("go on from a snapshot as if unbroken, work in flight and same objects included", async () => {
    const unbroken = await versionTwo().run({ ticks: 50, minMs: 0, params: { gain: 0.1 } });
    const resumed = restore(versionTwo(), JSON.parse(JSON.stringify(snapshot(unbroken))));
    expect(resumed.get(sd("router/status", String))).toBe("running");
    // A file's objects are not the very ones that the input gives, so the first tick counts two changes more.
    for (const machine of [unbroken, resumed]) await machine.run({ ticks: 14, minMs: 0 });
    for (const name of ["route", "power", "phase", "gain"])
      expect(resumed.get(sd(name, typed()))).toEqual(unbroken.get(sd(name, typed())));
    expect(resumed.get(changes)).toBe(unbroken.get(changes) + 2);
  });

  test("show no internal dimension to plots, and log none that is unlogged", async () => {
    const { messages } = await readIndexed(await recorded(versionTwo(), 30));
    expect(Object.keys(messages[29].json.values).filter((name) => name.startsWith("~"))).toEqual([]);
    const exact = Object.keys(JSON.parse(messages[29].json.exact));
    expect(exact.filter((name) => name.startsWith("~"))).toEqual([
      "~router~result",
      "~mission",
      "~mission/work/job",
      "~",
    ]);
  });

  test("replay from any tick to the state that the run had", async () => {
    const [model, path] = [versionTwo(), newPath()];
    const machine = model.start({ seed: 3 });
    const recording = startRecording(machine, path, { omit: [drift] });
    const had = new Map();
    for (const ticks of [2, 30, 223, 1, 1, 1, 20, 41, 190, 3, 1, 1, 90]) {
      machine.set(gain, ticks / 1000);
      await machine.run({ ticks, minMs: 0 });
      had.set(machine.ticks - 1, stateOf(machine));
    }
    await recording.close();
    for (const [tick, state] of had)
      expect(stateOf(await replay(model, path, { from: tick, to: tick, ...quiet }))).toBe(state);
  });

  test("replay a task that failed, and refuse one that the log lacks", async () => {
    const work = () => Promise.reject(new Error("no way"));
    const nodes = [
      source("due", far, (tick) => tick === 0),
      task({ name: "slow", requires: [], when: far, output: thing, initial: 0, work }),
    ];
    const machine = await replay(modelOf(...nodes), await recorded(modelOf(...nodes), 4), quiet);
    expect(machine.get(sd("slow/error", typed()))).toBe("no way");
    await expect(replay(modelOf(...nodes), await recorded(modelOf(nodes[0]), 1))).rejects.toThrow(
      "lacks the results of the task slow",
    );
  });

  test("name a state that differs, and not the cursor", async () => {
    const after = (afterMs) =>
      modelOf(
        states({ name: "m", output: thing, initial: "a", states: { a: { exits: [{ afterMs, to: "b" }] }, b: {} } }),
      );
    await expect(replay(after(40), await recorded(after(60), 5))).rejects.toThrow(`on tick 2, m gives "thing" as 'b'`);
  });
});

describe("params", () => {
  test("replace the log's from the first tick that is played, and the new log replays", async () => {
    const [model, out] = [versionTwo(), newPath()];
    const whatIf = replay(model, FIXTURE, { from: 400, params: { gain: 1 }, record: recordTo(out) });
    await expect(whatIf).rejects.toMatchObject({ code: "Replay_diverged", sd: power.name });
    const again = await replay(model, out, quiet);
    expect([(await readAll(out)).header.firstTick, again.ticks, again.get(gain)]).toEqual([400, 605, 1]);
    expect((await replay(model, FIXTURE, { from: 300, params: { gain: 0.75 } })).ticks).toBe(605);
  });

  test("that the log lacks have their defaults, and a changed default is a warning", async () => {
    const scaled = (k) =>
      modelOf(
        sense,
        one("scale", [push, param("k", k)], y, ({ push, k }) => k * push),
      );
    const constant = modelOf(
      sense,
      one("scale", [push], y, ({ push }) => 2 * push),
    );
    expect((await replay(scaled(2), await recorded(constant, 9), { from: 4, ...quiet })).ticks).toBe(9);
    const onWarning = vi.fn();
    await replay(scaled(3), await recorded(scaled(2), 3), { onWarning });
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('another default for "k"'));
  });

  test.each([
    [{ params: { gian: 1 } }, 'Did you mean "gain"'],
    [{ params: { gain: 2 } }, "a number from 0 to 1"],
    [{ from: 605 }, "has no tick 605. It holds ticks 5 to 604."],
    [{ from: 4 }, "has no tick 4"],
    [{ to: 4 }, "has no tick 4"],
    [{ from: 9, to: 8 }, "no less than from"],
    [{ from: 1.5 }, "Invalid_argument"],
  ])("%o is refused", (options, words) => expect(replay(versionTwo(), FIXTURE, options)).rejects.toThrow(words));
});

describe("a part", () => {
  const counting = (ran, step = 1) =>
    modelOf(
      one("sum", [x.past(3, V(0))], x, ({ x }) => {
        ran();
        return x + 1;
      }),
      one("add", [y.past(1, V(0)), x], y, ({ x, y }) => y + step * x),
    );

  test.each([
    [[], 10],
    [[x], 10 + 256],
  ])("runs few ticks but its own, with %o omitted", async (omit, most) => {
    const ran = vi.fn();
    const path = await recorded(counting(ran), 3000, { omit });
    ran.mockClear();
    expect((await replay(counting(ran), path, { from: 2990, ...quiet })).get(x)).toBe(1000);
    expect(ran.mock.calls.length).toBeLessThanOrEqual(most);
  });

  test("starts from the logged state, though the code has changed", async () => {
    const path = await recorded(
      counting(() => {}),
      400,
      { omit: [x] },
    );
    const before = (
      await replay(
        counting(() => {}),
        path,
        { to: 299 },
      )
    ).get(y);
    await expect(
      replay(
        counting(() => {}, 0),
        path,
        { from: 300 },
      ),
    ).rejects.toThrow(`on tick 300, add gives "y" as ${before},`);
  });

  test("is found without reading what lies far before it, with an index or with none", async () => {
    const path = await recorded(cart, 3000);
    const [bytes, { reader }] = [readFileSync(path), await readIndexed(path)];
    const last = reader.chunkIndexes.at(-1);
    bytes[Number(reader.chunkIndexes[0].chunkStartOffset) + 80] ^= 1;
    for (const length of [bytes.length, Number(last.chunkStartOffset + last.chunkLength) + 20]) {
      const harmed = saved(bytes.subarray(0, length));
      await expect(replay(cart, harmed)).rejects.toThrow("is damaged");
      expect((await replay(cart, harmed, { from: 2999, onWarning() {} })).ticks).toBe(3000);
    }
  });

  test("may be just the tick that failed", async () => {
    const model = modelOf(
      one("brittle", [clock], y, ({ clock }) => (clock.tick < 50 ? 0 : expect.unreachable("snap"))),
    );
    const path = newPath();
    await expect(model.run({ minMs: 0, record: recordTo(path) })).rejects.toThrow("snap");
    await expect(replay(model, path, { from: 50 })).rejects.toThrow("snap");
  });
});

test("objects that were one are one again: within a value, between inputs, and after a long absence", async () => {
  const [a, b] = [{ id: 1 }, { id: 1 }];
  const [list, first, same] = ["list", "first", "same"].map((name) => sd(name, typed()));
  const model = dynamicModel([
    source("pick", thing, (tick) => (tick === 0 || tick > 500 ? a : { id: 1 })),
    source("scan", list, (tick) => [b, tick % 2 ? a : { id: 1 }, new Map([[b, tick]])]),
    one("hold", [thing, first.past(1, V(undefined))], first, ({ thing, first }) => first ?? thing),
    one("test", [thing, list, first], same, ({ thing, list, first }) => [
      thing === first,
      list.indexOf(thing),
      list[2].has(list[0]),
    ]),
  ]);
  const path = await recorded(model, 504);
  for (const from of [0, 502]) expect((await replay(model, path, { from })).get(same)).toEqual([true, 1, true]);
});
