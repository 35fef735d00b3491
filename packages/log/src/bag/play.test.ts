import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { dynamicModel, every, input, latest, param, queue, sd, task } from "sd-logic";
import { playMcap, recordTo, replay } from "sd-logic/log";
import { describe, expect, test } from "vitest";
import { bagOf, compress, counting, heard, LAYOUTS, listener, taken, valuesOf, written } from "../../test/bag.js";
import { newPath, saved } from "../../test/support.js";
import { inOrder } from "./merge.js";
import { openBag } from "./open.js";

describe("time", () => {
  test("runs from the bag's first message to its last, with ages in the bag's time, twice alike", async () => {
    const path = await written([
      ["/b", 0, 0],
      ["/a", 10, "on the tick"],
      ["/a", 21, "overwritten"],
      ["/a", 22.5, "between"],
      ["/b", 41, 0],
    ]);
    const bridge = latest("none");
    const { seen, model } = listener(bridge);
    for (let run = 0; run < 2; run++) {
      expect((await playMcap(model, path, { topics: { "/a": bridge } })).ticks).toBe(6);
      expect(seen.splice(0).map(({ value, ageMs }) => [value, ageMs])).toEqual([
        ["none", Infinity],
        ["on the tick", 0],
        ["on the tick", 10],
        ["between", 7.5],
        ["between", 17.5],
        ["between", 27.5],
      ]);
    }
    const live = model.start();
    live.tick();
    expect(live.get(heard)).toEqual({ value: "none", ageMs: Infinity });
    bridge.push("live");
    live.tick();
    expect(live.get(heard)).toEqual({ value: "live", ageMs: expect.toSatisfy(Number.isFinite) });
  });

  test("goes on until a slower input has taken the last message", async () => {
    const bridge = queue({ capacity: 10 });
    const { seen, model } = listener(bridge, (node) => every(5, node));
    expect((await playMcap(model, await written(counting(7)), { topics: { "/a": bridge } })).ticks).toBe(11);
    expect(seen.map(({ items }) => items)).toEqual([[0], [1, 2, 3, 4, 5], [6]]);
  });

  const messages = fc.array(fc.tuple(fc.constantFrom("/a", "/b", "/c"), fc.nat(90)), { maxLength: 40 });

  test.each(Object.keys(LAYOUTS))("%s: messages in any order arrive by time, then as written", (layout) =>
    fc.assert(
      fc.asyncProperty(messages, async (list) => {
        const all = [["/a", 50], ["/b", 0], ...list].map(([topic, ms], i) => [topic, ms, i]);
        const expected = all.filter(([topic]) => topic !== "/c").sort((a, b) => a[1] - b[1]);
        const path = await written(all, LAYOUTS[layout]);
        expect(await taken(path, ["/a", "/b"])).toEqual(expected.map(([, ms, i]) => [Math.ceil(ms / 10) * 10, i]));

        // With room for hardly any, each block is read many times.
        const [file] = (await openBag(path, console.warn)).files;
        const channels = new Map([...file.channels].filter(([, { topic }]) => topic !== "/c"));
        const order = [];
        for await (const { data } of inOrder([{ file, channels }], () => true, 600))
          order.push(Number(Buffer.from(data)));
        expect(order).toEqual(expected.map(([, , i]) => i));
      }),
      { seed: 1, numRuns: 15 },
    ),
  );

  test("a folder's files are one bag", async () => {
    const first = await written(counting(9).slice(4));
    saved(await bagOf([["/b", 0, 0], ...counting(4)]), join(dirname(first), "run_10.mcap"));
    expect(await taken(dirname(first))).toEqual(counting(9).map(([, ms, i]) => [ms, i]));
  });
});

describe("the run", () => {
  test.each([0, 1, 2, 3])("it ends on the turn of an input with the offset %i", async (offset) => {
    const bridge = queue({ capacity: 10 });
    const { model, seen } = listener(bridge, (ear) => every(4, ear, { offset }));
    const machine = await playMcap(model, await written(counting(7)), { topics: { "/a": bridge } });
    expect(seen.flatMap(({ items }) => items)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect(machine.ticks).toBe([9, 10, 7, 8][offset]);
  });

  test("it takes parameters, and waits for a task", async () => {
    const bridge = latest(0);
    const [gain, go, scaled] = [param("gain", 1), sd("go", Boolean), sd("scaled", Number)];
    const read = ({ latest }) => ({ heard: latest.value, go: latest.value === 2 });
    const work = ({ heard, gain }) => new Promise((resolve) => setTimeout(resolve, 20, heard * gain));
    const slow = task({
      name: "slow",
      requires: [heard, gain],
      when: go,
      output: scaled,
      initial: 0,
      latencyMs: 30,
      work,
    });
    const ear = input({ name: "ear", requires: [bridge], estimates: [heard, go], read });
    const model = dynamicModel([ear, slow], { periodMs: 10 });
    const play = async (ticks, record) =>
      playMcap(model, await written(counting(ticks)), { topics: { "/a": bridge }, params: { gain: 7 }, record });
    const log = newPath();
    expect([(await play(5)).get(scaled), (await play(6, recordTo(log))).get(scaled)]).toEqual([0, 14]);
    expect((await replay(model, log)).get(scaled)).toBe(14);
  });

  test("its recording replays without the bag", async () => {
    const bridge = latest(0);
    const { model } = listener(bridge);
    const [path, log] = [await written([...counting(5), ["/b", 66, 0]]), newPath()];
    await playMcap(model, path, { topics: { "/a": bridge }, record: recordTo(log), seed: 3 });
    const machine = await replay(model, log);
    expect([machine.ticks, machine.seed, machine.get(heard)]).toEqual([8, 3, { value: 4, ageMs: 30 }]);
  });

  test("a signal ends it, and leaves nothing in the queue", async () => {
    const bridge = queue({ capacity: 10 });
    const stop = new AbortController();
    const read = ({ queue }) => {
      if (queue.items.includes(1)) stop.abort();
      return { heard: queue.items };
    };
    const ear = every(2, input({ name: "ear", requires: [bridge], estimates: [heard], read }));
    const options = { topics: { "/a": bridge }, signal: stop.signal };
    const machine = await playMcap(dynamicModel([ear], { periodMs: 10 }), await written(counting(50)), options);
    expect(machine.ticks).toBe(3);
    await machine.run({ ticks: 2, minMs: 0 });
    expect(machine.get(heard)).toEqual([]);
  });

  test("wrong calls are refused, and the bag is kept", async () => {
    const bridge = latest(0);
    const { model } = listener(bridge);
    const path = await written([...counting(30), ["/b\x1b", 0, 0]]);
    const before = readFileSync(path);
    const topics = { "/a": bridge };
    for (const [options, message] of [
      [{ topics: { "/odom": bridge } }, /^Invalid_argument: .* has no topic "\/odom". Its topics are "\/a", "\/b "\.$/],
      [{ topics: {} }, /topics must be/],
      [{ topics: { "/a": [] } }, /what latest or queue returned/],
      [{ topics, record: recordTo(path, { force: true }) }, /is the bag that is being played/],
    ])
      await expect(playMcap(model, path, options)).rejects.toThrow(message);
    await expect(playMcap(dynamicModel([]), path, { topics })).rejects.toThrow("periodMs must be above 0");
    expect(readFileSync(path)).toEqual(before);
  });

  test("two bags cannot feed one bridge at once", async () => {
    const bridge = latest(0);
    const path = await written(counting(3));
    const play = (model) => playMcap(model, path, { topics: { "/a": bridge } });
    const start = () => play(listener(bridge).model);
    const outer = input({ name: "outer", requires: [], estimates: [], read: () => ({}), start });
    await expect(play(dynamicModel([outer], { periodMs: 10 }))).rejects.toThrow("another playMcap is feeding");
    expect((await start()).ticks).toBe(3);
  });
});

describe("decoding", () => {
  const ros = (text, name = "mine/msg/Scan") => ({ encoding: "cdr", schema: { name, encoding: "ros2msg", text } });
  const bytesOf = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex");
  const cdr = (...floats) => Buffer.concat([Buffer.from([0, 1, 0, 0]), Buffer.from(Float32Array.from(floats).buffer)]);

  test("arrays outlive their chunk, and a bare type is the message's own package's", async () => {
    const text = "Beam beam\n===\nMSG: other/Beam\nbool b\n===\nMSG: mine/msg/Beam\nuint8 FAR=1\nfloat32[2] ranges";
    const messages = counting(30).map(([topic, ms, i]) => [topic, ms, cdr(i, Infinity)]);
    expect(valuesOf(await taken(await written(messages, { channels: { "/a": ros(text) } })))).toEqual(
      counting(30).map(([, , i]) => ({ beam: { ranges: Float32Array.of(i, Infinity) } })),
    );
  });

  test("constants and defaults take no bytes, whatever they say", async () => {
    const text = `byte FULL = 0xFF # all\r\nstring NOTE="a # b"\nfloat32 a 1.5\nint32[<=2] none []\nfloat32 b#last`;
    const path = await written([["/a", 0, cdr(1, 0, 2)]], { channels: { "/a": ros(text) } });
    expect(valuesOf(await taken(path))).toEqual([{ a: 1, none: new Int32Array(), b: 2 }]);
  });

  test.each([
    ["big-endian", "00000000 3ff8000000000000"],
    ["of version 2", "00070000 000000000000f83f"],
    ["with any padding to 4 bytes", "00010003 000000000000f83f 010203"],
    ["with zeros to 8 bytes", "00010000 000000000000f83f 00000000"],
  ])("a message %s", async (_, hex) => {
    const path = await written([["/a", 0, bytesOf(hex)]], { channels: { "/a": ros("float64 data") } });
    expect(valuesOf(await taken(path))).toEqual([{ data: 1.5 }]);
  });

  test.each([
    ["float32 data", "00010000 000000000000f83f", "12 bytes, but its definition accounts for 8"],
    ["string data", "00010000 01000000", "8 bytes, but its definition accounts for 9"],
    ["float64 data", "00090000 08000000 000000000000f83f", "0x0009, so it is not plain CDR"],
    ["float64 data", "04224d18 000000000000f83f", "0x0422, so it is not plain CDR"],
    ["string[] data", "00070000 04000000 00000000", "not plain CDR"],
    ["float64 data", "28b52ffd 200c 610000 0001", "zstd data is damaged"],
  ])("bytes that do not fit %s give no number: %s", async (text, hex, message) => {
    const path = await written([["/a", 0, bytesOf(hex)]], { channels: { "/a": ros(text) } });
    await expect(taken(path)).rejects.toThrow(message);
  });

  test("messages that were compressed one by one", async () => {
    const scans = [2, 2, 100_000].map((length, i) => new Float32Array(length).fill(i + 0.5));
    const messages = scans.map((scan, i) => {
      const head = Buffer.concat([cdr(), Buffer.from(Uint32Array.of(scan.length).buffer)]);
      return ["/a", i, compress(Buffer.concat([head, Buffer.from(scan.buffer)]))];
    });
    const got = valuesOf(await taken(await written(messages, { channels: { "/a": ros("float32[] ranges") } })));
    expect(got.map(({ ranges }) => [ranges.length, ranges.at(-1)])).toEqual(scans.map((it) => [it.length, it[0]]));
  });

  test.each([
    [ros("int64 a\n---"), /the topic "\/bad" \(mine\/msg\/Scan\)/],
    [ros("float32[3] ranges"), /the message at 1700000000.133456789 s on "\/bad"/],
    [{ encoding: "cdr" }, /without its message definition/],
    [{ encoding: "protobuf" }, /"protobuf", and only/],
    [{}, /the message at .*JSON/],
  ])("a topic that cannot be decoded matters only if it is asked for: %j", async (channel, message) => {
    const path = await written([["/bad", 10, cdr(0, 0)], ...counting(2)], { channels: { "/bad": channel } });
    expect(valuesOf(await taken(path))).toEqual([0, 1]);
    await expect(taken(path, ["/bad"])).rejects.toThrow(message);
  });
});

describe("bad files", () => {
  test.each(["plain", "zstd", "unchunked"])("%s: a cut one plays its start, with a warning", async (layout) => {
    const bytes = await bagOf(counting(40), LAYOUTS[layout]);
    const half = bytes.subarray(0, bytes.length / 2);
    for (const cut of [half, Buffer.concat([half, Buffer.alloc(5000)])]) {
      const warnings = [];
      const got = valuesOf(await taken(saved(cut), ["/a"], { onWarning: (text) => warnings.push(text) }));
      expect(got.length).toBeGreaterThan(10);
      expect(got).toEqual([...got.keys()]);
      expect(warnings).toEqual([expect.stringContaining("is cut short")]);
    }
  });

  test("a flipped byte in a chunked file gives the right messages or a refusal", async () => {
    const bytes = await bagOf(counting(12), LAYOUTS.zstd);
    const path = newPath();
    let refused = 0;
    for (let at = 0; at < bytes.length; at += 5) {
      const copy = Buffer.from(bytes);
      copy[at] ^= 0x55;
      const got = await taken(saved(copy, path), ["/a"], { onWarning() {} }).catch((error) => error);
      if (Array.isArray(got)) expect(valuesOf(got)).toEqual([...Array(12).keys()]);
      else expect(got.code).toBe("Invalid_log");
      refused += Number(got instanceof Error);
    }
    expect(refused).toBeGreaterThan(20);
  });

  test.each(["zstd", "no summary"])("%s: a chunk that claims too much is refused", async (layout) => {
    const bytes = await bagOf(counting(3), LAYOUTS[layout]);
    bytes.writeBigUInt64LE(2n ** 40n, bytes.indexOf("zstd") - 16);
    await expect(taken(saved(bytes))).rejects.toThrow("past the limit of 64 MiB");
  });

  test("other files are named for what they are", async () => {
    for (const [bytes, message] of [
      ["", "It is empty"],
      ["SQLite format 3\0", "ros2 bag convert"],
      ["#ROSBAG V2.0\n", "ROS 1"],
      [await bagOf([], { channels: { "/a": {} }, useChunks: false }), "holds no messages"],
    ])
      await expect(taken(saved(bytes))).rejects.toThrow(message);
    await expect(taken(dirname(newPath()))).rejects.toThrow("a folder with no .mcap file");
  });
});

// Recordings from the tests of ros2/rosbag2. They are not in the repository.
describe.skipIf(!process.env.ROSBAG2_DIR)("bags that ROS 2 recorded", () => {
  const real = async (name, topic) => valuesOf(await taken(join(process.env.ROSBAG2_DIR, name), [topic]));

  test.each([
    ["talker.mcap", { "/rosout": 10, "/parameter_events": 0 }],
    ["cdr_test_0.mcap", { "/test_topic": 3, "/array_topic": 4 }],
    ["wbag_0.mcap", { AAA: 174, BBB: 145, HHH: 148 }],
    ["topics_and_services.mcap", { "/parameter_events": 7 }],
  ])("%s", async (name, counts) => {
    for (const [topic, count] of Object.entries(counts)) expect(await real(name, topic)).toHaveLength(count);
  });

  test("messages come whole and in order", async () => {
    const expected = Array.from({ length: 10 }, (_, i) => ({ data: `Hello, world! ${i}` }));
    expect(await real("talker.mcap", "/topic")).toEqual(expected);
  });

  test("a service's events are refused by name", async () => {
    await expect(real("topics_and_services.mcap", "/add_two_ints/_service_event")).rejects.toThrow(
      /^Invalid_log: cannot decode the topic "\/add_two_ints\/_service_event"/,
    );
  });
});
