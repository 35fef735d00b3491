import { clock, dynamicModel, input, lang, output, sd, V } from "sd-logic";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { count, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const counter = dynamicModel([count]);

test("ticks counts from where the machine is", async () => {
  const machine = await counter.run({ ticks: 3 });
  expect(await machine.run({ ticks: 2 })).toBe(machine);
  expect([machine.ticks, (await counter.run({ ticks: 0 })).ticks]).toEqual([5, 0]);
});

test("a recorder is closed however the run ends, and its error hides none of the run's", async () => {
  const close = vi.fn(() => Promise.reject(new Error("disk")));
  const record = { "~attach": async () => ({ close }) };
  const broken = dynamicModel([writer(x, [], () => JSON.parse(""))]);
  await expect(counter.run({ ticks: 1, record })).rejects.toThrow("disk");
  await expect(broken.run({ record })).rejects.toThrow(refusal("Node_failed"));
  expect(close).toHaveBeenCalledTimes(2);
});

describe("until", () => {
  test("ends the run on the first tick where it holds, and may look further back than the model", async () => {
    const until = lang({ requires: [x.past(3, V(0))], logic: ({ x }) => x >= 12 });
    expect((await counter.run({ until, ticks: 99 })).ticks).toBe(6);
    expect((await counter.run({ until, ticks: 4 })).ticks).toBe(4);
  });

  test("may be a dimension", async () => {
    const done = sd("done", Boolean);
    expect((await dynamicModel([count, writer(done, [x], ({ x }) => x === 12)]).run({ until: done })).ticks).toBe(3);
  });

  test("is checked against the model", async () => {
    const until = lang({ requires: [y], logic: () => true });
    await expect(counter.run({ until })).rejects.toThrow(refusal("Never_written_req", 'until requires "y"'));
    await expect(counter.run({ until: x })).rejects.toThrow(refusal("Invalid_value", "until gives 10"));
  });
});

test.each([
  { ticks: -1 },
  { ticks: 1.5 },
  { ticks: Number.NaN },
  { ticks: "3" },
  { minMs: -1 },
  { minMs: Infinity },
  { seed: Number.NaN },
  { until: () => true },
  { signal: true },
  { record: "run.mcap" },
  { tick: 3 },
])("%o is refused", async (options) => {
  await expect(counter.run(options)).rejects.toThrow(refusal("Invalid_argument", Object.keys(options)[0]));
});

test("flat out, a timer can still abort the run", async () => {
  const machine = await counter.run({ signal: AbortSignal.timeout(5) });
  expect(machine.ticks).toBeGreaterThan(0);
  expect((await counter.run({ signal: AbortSignal.abort() })).ticks).toBe(0);
});

test("flat out, an abort is heard as soon as quick ticks turn slow", async () => {
  let time = 0;
  const clockReading = vi.spyOn(performance, "now").mockImplementation(() => time);
  const stop = new AbortController();
  const work = writer(y, [clock], ({ clock }) => {
    if (clock.tick === 100) setImmediate(() => stop.abort());
    if (clock.tick >= 100) time += 5;
    return 0;
  });
  const { ticks } = await dynamicModel([work]).run({ signal: stop.signal });
  clockReading.mockRestore();
  expect(ticks).toBe(101);
});

test("abort does not wait out the period, and a second run must wait for the first", async () => {
  const stop = new AbortController();
  const machine = counter.start();
  const running = machine.run({ minMs: 1e12, signal: stop.signal });
  await expect(machine.run()).rejects.toThrow(refusal("Invalid_argument", "already running"));
  await vi.waitUntil(() => machine.ticks > 0, 60_000);
  stop.abort();
  expect((await running).ticks).toBe(1);
});

describe("on a simulated clock", () => {
  // Time that nodes spend, on top of the timers' own.
  let spent = 0;
  beforeEach(() => {
    spent = 0;
    vi.useFakeTimers({ now: 0, toFake: ["setTimeout", "clearTimeout", "setImmediate", "Date"] });
    vi.spyOn(performance, "now").mockImplementation(() => Date.now() + spent);
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.restoreAllMocks();
  });

  /** When each tick began, if the node takes `cost(tick)` milliseconds. */
  async function starts(periodMs, ticks, cost, options = {}) {
    const times = [];
    const slow = writer(y, [clock], ({ clock }) => {
      times.push(performance.now());
      spent += cost(clock.tick);
      return 0;
    });
    const running = dynamicModel([count, slow], { periodMs }).run({ ticks, ...options });
    await vi.runAllTimersAsync();
    return { times, machine: await running };
  }

  test.each([10, 1000 / 60, 2.5])("a period of %d does not drift", async (period) => {
    const { times, machine } = await starts(period, 200, (tick) => (tick % 3) / 2);
    const lateness = times.map((time, tick) => time - tick * period);
    expect(Math.min(...lateness)).toBeGreaterThanOrEqual(0);
    // The simulated timers count whole milliseconds.
    expect(Math.max(...lateness)).toBeLessThanOrEqual(1);
    expect(machine.overruns).toBe(0);
  });

  test("an overrun is counted and blamed, and no burst follows", async () => {
    const heard = [];
    const { times, machine } = await starts(10, 6, (tick) => (tick === 2 ? 35 : 0), {
      onOverrun: (one) => heard.push(one),
    });
    expect(times).toEqual([0, 10, 20, 55, 65, 75]);
    expect(heard).toEqual([{ tick: 2, tookMs: 35, node: "set y", nodeMs: 35 }]);
    expect([machine.overruns, machine.lastOverrun]).toEqual([1, heard[0]]);
  });

  test("minMs overrides the model's period", async () => {
    expect((await starts(10, 3, () => 0, { minMs: 4 })).times).toEqual([0, 4, 8]);
    expect(new Set((await starts(10, 3, () => 0, { minMs: 0 })).times).size).toBe(1);
  });
});

describe("hooks", () => {
  /** Runs three edges, of which the calls named in `failing` throw. */
  async function calls(failing, options = { ticks: 1 }) {
    const made = [];
    const call = (name) => {
      made.push(name);
      if (failing.includes(name)) throw new Error(name);
    };
    const hooks = (name) => ({
      name,
      start: async () => call(`start ${name}`),
      stop: async () => call(`stop ${name}`),
    });
    const error = await dynamicModel([
      input({ ...hooks("a"), estimates: [], read() {} }),
      output({ ...hooks("b"), requires: [], write: () => call("tick") }),
      output({ ...hooks("c"), requires: [], write() {} }),
    ])
      .run(options)
      .then(
        () => undefined,
        (thrown) => thrown,
      );
    return [made.join(), error?.cause.message];
  }
  const all = "start a,start b,start c,tick,stop c,stop b,stop a";

  test("stop in reverse order on finish, abort and error", async () => {
    expect(await calls([])).toEqual([all, undefined]);
    expect(await calls([], { minMs: 1e9, signal: AbortSignal.timeout(200) })).toEqual([all, undefined]);
    expect(await calls(["tick"])).toEqual([all, "tick"]);
  });

  test("one failing stop skips no other, and hides no earlier error", async () => {
    expect(await calls(["stop c"])).toEqual([all, "stop c"]);
    expect(await calls(["tick", "stop b"])).toEqual([all, "tick"]);
  });

  test("a node with no start hook is stopped even if another's start fails", async () => {
    const stop = vi.fn();
    const robot = dynamicModel([
      input({ name: "sensor", estimates: [], read() {}, start: () => Promise.reject(new Error("no port")) }),
      output({ name: "motor", requires: [], write() {}, stop }),
    ]);
    await expect(robot.run()).rejects.toThrow(refusal("Node_failed", "the start hook of sensor threw: no port"));
    expect(stop).toHaveBeenCalledOnce();
  });

  test("none starts after an abort", async () => {
    expect(await calls([], { signal: AbortSignal.abort() })).toEqual(["", undefined]);
    const stop = new AbortController();
    const making = calls([], { signal: stop.signal });
    stop.abort();
    expect(await making).toEqual(["start a,stop a", undefined]);
  });

  test("a failing start stops what has started", async () => {
    expect(await calls(["start b"])).toEqual(["start a,start b,stop a", "start b"]);
  });
});
