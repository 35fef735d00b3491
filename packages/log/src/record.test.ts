import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import Ajv from "ajv";
import fc from "fast-check";
import { clock, dynamicModel, every, instance, sd, typed, V } from "sd-logic";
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
  readIndexed,
  recorded,
  saved,
  sense,
  source,
  thing,
  x,
} from "../test/support.js";
import { recordTo, replay, startRecording } from "./index.js";

const HARD = [NaN, Infinity, -Infinity, -0, undefined, null, 5e-324, 1e308, 2n ** 2000n, "\ud800", { "\ud800": 1 }];
const SHAPES = [
  { pose: { x: 1, y: 2 }, seen: [] },
  {
    pose: { x: NaN, y: 3 },
    seen: [{ id: 1 }],
    covariance: [
      [1, 0],
      [0, 1],
    ],
  },
  { pose: "lost", seen: [1, "mixed"], at: new Date(9), scan: Float32Array.of(1.5), image: new Uint8Array(20_000) },
];
const ANYTHING = fc.sample(
  fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withSparseArray: true,
    withNullPrototype: true,
  }),
  { seed: 3, numRuns: 300 },
);

const playing = (values, dimension = thing) => modelOf(source("play", dimension, (tick) => values[tick]));

describe("values", () => {
  test.each([
    ["hard values", HARD, thing],
    ["shapes that change", SHAPES, thing],
    ["anything", ANYTHING, thing],
    ["numbers", [0.1, NaN, -0, -Infinity, 1e21], x],
  ])("%s come back exactly", async (_, values, dimension) => {
    const { ticks } = await readAll(await recorded(playing(values, dimension), values.length));
    expect(ticks.map((tick) => tick.values[0])).toStrictEqual(values);
  });

  test("any name is just a name", async () => {
    const names = ["constructor", "toJSON", "tick", "$", "7", 'a "b"\n/c.d', "é🤖"];
    const model = modelOf(...names.map((name) => source(name, sd(name, typed()), (tick) => [undefined, name][tick])));
    const path = await recorded(model, 2);
    expect((await readAll(path)).ticks.map(({ values }) => values)).toEqual([names.map(() => undefined), names]);
    expect((await replay(model, path)).ticks).toBe(2);
  });

  test("a reused buffer is logged as it was at each tick", async () => {
    const buffer = new Float64Array(1);
    const { ticks } = await readAll(await recorded(modelOf(source("scan", thing, (tick) => buffer.fill(tick))), 3));
    expect(ticks.map(({ values }) => values[0][0])).toEqual([0, 1, 2]);
  });

  test("another kind ends the run by name, with its hooks run and its log whole", async () => {
    const [path, stop] = [newPath(), vi.fn()];
    const model = modelOf(source("play", thing, (tick) => (tick < 2 ? 1 : { at: new (class Vector {})() }), { stop }));
    await expect(model.run({ minMs: 0, record: recordTo(path) })).rejects.toThrow(
      '"thing" holds an instance of class Vector at .at on tick 2',
    );
    expect(stop).toHaveBeenCalledOnce();
    expect((await readIndexed(path)).messages).toHaveLength(2);
  });

  test("a tick past the size limit is refused", async () => {
    const run = recorded(playing(["x".repeat(2 ** 26)]), 1);
    await expect(run).rejects.toThrow(/^Recording_failed: tick 0 would take \d+ bytes, past the limit of 64 MiB/);
  });

  test("ticks larger than the write buffer's limits pass through it", async () => {
    const values = ["a", "b", "c"].map((letter) => letter.repeat(9 * 2 ** 20));
    const { ticks, error } = await readAll(await recorded(playing(values), 3));
    expect([error, ticks.map((tick, i) => tick.values[0] === values[i])]).toEqual([undefined, [true, true, true]]);
  });
});

describe("for other programs", () => {
  /** Holds a schema to what Lichtblick's parser takes. */
  function expectPlain(schema, inArray = false) {
    const { type, properties, items, description: _, ...rest } = schema;
    expect(rest).toEqual(inArray && type === "number" ? { nullable: true } : {});
    expect(["object", "number", "integer", "string", "boolean", ...(inArray ? [] : ["array"])]).toContain(type);
    if (type === "object") for (const field of Object.values(properties)) expectPlain(field);
    if (type === "array") expectPlain(items, true);
  }

  test.each([
    ["hard values", HARD],
    ["shapes", SHAPES],
    ["anything", ANYTHING],
    ["anything in a field", ANYTHING.map((value, i) => ({ [`f${i % 40}`]: value }))],
  ])("each message of %s fits its channel's plain schema", async (_, values) => {
    const { reader, messages } = await readIndexed(await recorded(playing(values), values.length));
    const checks = new Map();
    for (const { id, schemaId, messageEncoding } of reader.channelsById.values()) {
      const { encoding, data } = reader.schemasById.get(schemaId);
      const schema = JSON.parse(Buffer.from(data).toString());
      expect([messageEncoding, encoding, schema.type]).toEqual(["json", "jsonschema", "object"]);
      expectPlain(schema);
      checks.set(id, new Ajv({ ownProperties: true }).compile(schema));
    }
    expect(checks.size).toBeLessThanOrEqual(17);
    expect(messages.map(({ channelId, json }) => checks.get(channelId)(json))).toEqual(values.map(() => true));
  });

  test("what can be plotted is there as plain numbers, in the last schema too", async () => {
    const { reader, messages } = await readIndexed(await recorded(playing(SHAPES), 3));
    expect(messages.map(({ json }) => json.values.thing)).toEqual([
      SHAPES[0],
      { pose: { y: 3 }, seen: [{ id: 1 }], covariance: [{ items: [1, 0] }, { items: [0, 1] }] },
      { at: 9, scan: [1.5] },
    ]);
    const last = JSON.parse(Buffer.from([...reader.schemasById.values()].at(-1).data).toString());
    expect(Object.keys(last.properties.values.properties.thing.properties)).toEqual([
      "pose",
      "seen",
      "covariance",
      "at",
      "scan",
    ]);
  });

  test.each([[1.5, Infinity, NaN, 2], Float32Array.of(1.5, Infinity, NaN, 2)].map((ranges) => ({ ranges })))(
    "a scan with ranges that are not finite has gaps just there (%#)",
    async (scan) => {
      const path = await recorded(playing([scan]), 1);
      expect((await readIndexed(path)).messages[0].json.values.thing).toEqual({ ranges: [1.5, null, null, 2] });
      expect((await readAll(path)).ticks[0].values).toStrictEqual([scan]);
    },
  );

  test("half a surrogate pair is in no name, unit or failure, and still comes back", async () => {
    const half = "\ud83d";
    const fail = (tick) => (tick < 1 ? 1 : expect.unreachable(half));
    const model = modelOf(
      source("a", sd(half, Number), () => 1),
      source(half, sd("b", Number, { unit: half }), fail),
    );
    const path = newPath();
    const error = await model.run({ minMs: 0, record: recordTo(path) }).catch((error) => error);
    const { reader, messages } = await readIndexed(path);
    for (const { data } of [...messages, ...reader.schemasById.values()])
      JSON.parse(Buffer.from(data).toString(), (key, value) => {
        expect(`${key} ${typeof value === "string" && value}`).not.toMatch(/\p{Surrogate}/u);
        return value;
      });
    await expect(replay(model, path)).rejects.toMatchObject({ message: error.message, node: half, tick: 1 });
  });

  test("chunks are compressed, unless that is turned off", async () => {
    for (const [compress, name] of [
      [undefined, "zstd"],
      [false, ""],
    ]) {
      const { reader } = await readIndexed(await recorded(cart, 200, { compress }));
      expect(reader.chunkIndexes.map(({ compression }) => compression)).toContain(name);
      expect(reader.chunkIndexes.some(({ compression }) => compression === "zstd")).toBe(compress !== false);
    }
  });

  test("the index finds any tick by its time", async () => {
    const { reader, messages } = await readIndexed(await recorded(cart, 6000));
    expect(reader.chunkIndexes.length).toBeGreaterThan(2);
    expect(reader.statistics).toMatchObject({
      messageCount: 6000n,
      chunkCount: reader.chunkIndexes.length,
      messageEndTime: 5999n * 20_000_000n,
    });
    expect(messages[50]).toMatchObject({ logTime: 10n ** 9n, publishTime: 10n ** 9n, sequence: 50 });
    const found = [];
    for await (const { sequence } of reader.readMessages({ startTime: 100n * 10n ** 9n, endTime: 100_020_000_000n }))
      found.push(sequence);
    expect(found).toEqual([5000, 5001]);
    expect((await reader.readMetadata().next()).value.metadata.get("version")).toBe("2");
  });

  test("time passes in a model with no period", async () => {
    const { messages } = await readIndexed(await recorded(dynamicModel([sense]), 2));
    expect(messages.map(({ logTime }) => logTime)).toEqual([0n, 1_000_000n]);
  });
});

test("the header has the seed and the model's structure", async () => {
  const { header } = await readAll(
    await recorded(modelOf(sense, every(3, instance(move, { prefix: "a/", bind: { push } }))), 0),
  );
  expect(header).toMatchObject({
    seed: 7,
    periodMs: 20,
    firstTick: 0,
    nodes: [
      { name: "sense", role: "input", every: 1, reads: [], estimates: ["push"] },
      {
        name: "a/move",
        role: "logic",
        every: 3,
        reads: [
          { sd: "a/x", ago: 6, now: false },
          { sd: "push", ago: 0, now: true },
        ],
      },
    ],
    dimensions: [
      { name: "push", unit: "N", kind: "number" },
      { name: "a/x", unit: "m" },
      { name: "~", internal: true },
    ],
  });
});

test("an existing file is overwritten only by force", async () => {
  const path = saved("precious");
  await expect(cart.run({ ticks: 1, record: recordTo(path) })).rejects.toThrow(/^Recording_failed: .* already exists/);
  expect(readFileSync(path, "utf8")).toBe("precious");
  await cart.run({ ticks: 1, record: recordTo(pathToFileURL(path), { force: true }) });
  expect((await readAll(path)).ticks).toHaveLength(1);
});

describe("omit", () => {
  test("leaves a dimension out, even one that could not be logged", async () => {
    const model = modelOf(
      sense,
      move,
      judge,
      one("hold", [], thing, () => () => {}),
    );
    const path = await recorded(model, 5, { omit: [x, "thing"] });
    expect(Object.keys((await readIndexed(path)).messages[4].json.values)).toEqual(["push", "far"]);
    expect((await replay(model, path)).ticks).toBe(5);
  });

  test.each([
    [push, '"push" comes from the input sense'],
    ["nope", 'must be one that the model estimates, but is "nope"'],
  ])("refuses an input or an unknown name before touching the disk (%#)", async (entry, words) => {
    const path = newPath();
    await expect(cart.run({ ticks: 1, record: recordTo(path, { omit: [entry] }) })).rejects.toThrow(words);
    expect(existsSync(path)).toBe(false);
  });
});

describe("on a machine that has already run", () => {
  const slowCart = modelOf(sense, every(4, move), judge);

  test.each([1, 2, 5, 13])("a second run, from tick %i, replays", async (ticks) => {
    const [machine, path] = [await slowCart.run({ ticks, seed: 3, minMs: 0 }), newPath()];
    await machine.run({ ticks: 20, minMs: 0, record: recordTo(path, { omit: [x] }) });
    const onWarning = vi.fn();
    const again = await replay(slowCart, path, { onWarning });
    expect([again.ticks, again.get(x), onWarning.mock.calls]).toEqual([ticks + 20, machine.get(x), []]);
  });

  test("ticks by hand are logged until close, with no event loop needed", async () => {
    const [machine, path] = [cart.start(), newPath()];
    machine.tick();
    const recording = startRecording(machine, path);
    for (let i = 0; i < 80_000; i++) machine.tick();
    const [last, closed] = [machine.get(x), recording.close()];
    machine.fork().tick();
    machine.tick();
    await Promise.all([closed, recording.close()]);
    const again = await replay(cart, path);
    expect([again.ticks, again.get(x)]).toEqual([80_001, last]);
  });

  test("it can begin from within a tick of a run", async () => {
    const path = newPath();
    let recording: ReturnType<typeof startRecording> | undefined;
    const trigger = source("trigger", far, (tick) => {
      if (tick === 4) recording = startRecording(machine, path);
      return true;
    });
    const machine = modelOf(sense, move, trigger).start();
    await machine.run({ ticks: 9, minMs: 0 });
    await recording.close();
    expect((await readAll(path)).header.firstTick).toBe(4);
    expect((await replay(machine.model, path)).get(x)).toBe(machine.get(x));
  });

  test("once a tick is lost, every later tick and close say so", async () => {
    const machine = playing([1, Symbol("bad"), 3]).start();
    const recording = startRecording(machine, newPath());
    machine.tick();
    for (let i = 0; i < 2; i++) expect(() => machine.tick()).toThrow("a symbol on tick 1");
    await expect(recording.close()).rejects.toThrow("a symbol on tick 1");
  });

  test("a log that fails costs another log of the machine no tick", async () => {
    const machine = modelOf(
      sense,
      one("odd", [clock], thing, ({ clock }) => clock.tick && Symbol("bad")),
    ).start();
    const path = newPath();
    const failing = startRecording(machine, newPath());
    const sound = startRecording(machine, path, { omit: [thing] });
    machine.tick();
    for (let i = 0; i < 2; i++) expect(() => machine.tick()).toThrow("a symbol");
    await Promise.allSettled([failing.close(), sound.close()]);
    expect((await readAll(path)).ticks.map(({ tick }) => tick)).toEqual([0, 1, 2]);
  });

  test("an omitted past that cannot be saved is a warning at replay", async () => {
    const model = modelOf(
      sense,
      one("hold", [thing.past(1, V(0))], thing, () => () => {}),
    );
    const [machine, path, onWarning] = [await model.run({ ticks: 2, minMs: 0 }), newPath(), vi.fn()];
    await machine.run({ ticks: 2, minMs: 0, record: recordTo(path, { omit: [thing] }) });
    await replay(model, path, { onWarning });
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('too little history of "thing"'));
  });
});

test.each([
  () => recordTo(""),
  () => recordTo("a.mcap", { forse: true }),
  () => recordTo("a.mcap", { omit: "x" }),
  () => recordTo("a.mcap", { compress: "zstd" }),
  () => recordTo("a.mcap", { keep: 2 }),
  () => recordTo("a.mcap", { maxBytes: 100 }),
  () => recordTo("a.mcap", { maxMs: 0 }),
  () => recordTo("a.mcap", { maxMs: 1, keep: 0 }),
  () => startRecording(cart, "a.mcap"),
])("a wrong argument is refused (%#)", (call) => expect(call).toThrow("Invalid_argument"));
