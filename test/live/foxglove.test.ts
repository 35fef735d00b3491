import Ajv from "ajv";
import { expect, test } from "vitest";
import { foxglove, kp, out, poll, serve } from "./support.js";

test("Foxglove's client gets every tick, in a log's time and true to the schema", async () => {
  const { machine, live, address } = await serve(() => ({ x: 1, list: [2, 3] }));
  machine.tick();
  const { heard, ticks, closed, params } = await foxglove(address);
  await poll(() => heard.advertise.at(-1)[0].schema).toContain("list");
  await params();
  ticks.length = 0;
  for (let i = 0; i < 50; i++) machine.tick();
  await live.close();
  expect(await closed).toBe(1000);

  expect(heard.serverInfo[0].capabilities).toEqual(["parameters", "parametersSubscribe", "time"]);
  const [channel] = heard.advertise.at(-1);
  expect(channel).toMatchObject({ topic: "/ticks", encoding: "json", schemaEncoding: "jsonschema" });
  expect(ticks.map(({ tick }) => tick)).toEqual(Array.from({ length: 50 }, (_, i) => i + 1));
  const values = { kp: 2, on: true, out: 100, shape: { x: 1, list: [2, 3] } };
  expect(ticks.at(-1)).toEqual({ tick: 50, values, timestamp: 1_000_000_000n });
  expect(heard.time.at(-1).timestamp).toBe(1_000_000_000n);
  const fits = new Ajv().compile(JSON.parse(channel.schema));
  expect([fits(ticks.at(-1)), fits({ values: { shape: { x: "1" } } })]).toEqual([true, false]);
  expect([heard.error, heard.status.map(({ message }) => message)]).toEqual([[], ["The run has ended."]]);
});

test("a value of a new shape brings a new channel, under either name of the protocol", async () => {
  const { machine, address } = await serve((tick) => (tick > 0 ? { late: tick } : undefined));
  const { socket, heard, ticks, params } = await foxglove(address);
  await params();
  machine.tick();
  machine.tick();
  await poll(() => ticks.at(-1)?.values.shape).toEqual({ late: 1 });
  machine.tick();
  await poll(() => ticks.map(({ tick }) => tick)).toEqual([0, 1, 2]);
  expect(new Set(heard.advertise.map(([{ schemaName }]) => schemaName)).size).toBe(2);
  expect(heard.unadvertise).toEqual([[heard.advertise[0][0].id]]);

  const newer = new socket.constructor(address, ["foxglove.sdk.v1"]);
  await poll(() => newer.protocol).toBe("foxglove.sdk.v1");
  newer.terminate();
});

test("a client sets parameters for the next tick, and the others hear of it, as of the program's own changes", async () => {
  const { machine, address } = await serve();
  const [setter, follower] = [await foxglove(address), await foxglove(address)];
  follower.client.subscribeParameterUpdates(["kp"]);
  expect(await follower.params()).toEqual({ kp: 2, on: true });
  machine.tick();
  setter.client.setParameters([{ name: "kp", value: 7 }], "set");
  const parameters = [{ name: "kp", value: 7, type: "float64" }];
  await poll(() => setter.heard.parameterValues.at(-1)).toMatchObject({ id: "set", parameters });
  machine.tick();
  expect(machine.get(out)).toBe(7);
  await poll(() => follower.heard.parameterValues.at(-1)).toEqual({ op: "parameterValues", parameters });
  machine.set(kp, 0.5);
  machine.tick();
  await poll(() => follower.heard.parameterValues.at(-1).parameters).toMatchObject([{ value: 0.5 }]);
});

test("a failed tick is an error, and no value can fail one", async () => {
  // Of a class, so that freezing passes it over.
  const touchy = Object.defineProperty(new (class {})(), "x", { enumerable: true, get: () => JSON.parse("{") });
  const shapes = [touchy, new Float64Array(1e6)];
  const { machine, address } = await serve((tick) => shapes[tick] ?? JSON.parse("broken"));
  machine.tick();
  const { heard, ticks, params } = await foxglove(address);
  await poll(() => heard.advertise.at(-1)[0].schema).toContain('"shape":{"type":"string"');
  await params();
  machine.tick();
  expect(() => machine.tick()).toThrow("Node_failed");
  await poll(() => heard.status).toMatchObject([{ level: 2, message: expect.stringContaining("Node_failed") }]);
  expect(ticks.at(-1).values.shape).toBe("(too large to show live)");
});

test("a flat-out run is sampled, in order and up to its last tick", async () => {
  const { machine, live, address } = await serve();
  const { ticks, closed } = await foxglove(address);
  await machine.run({ ticks: 300_000, minMs: 0 });
  await live.close();
  await closed;
  expect(ticks.length).toBeLessThan(150_000);
  expect(ticks.filter(({ tick, values }, i) => values.out !== 2 * tick || tick <= ticks[i - 1]?.tick)).toEqual([]);
  expect(ticks.at(-1).tick).toBe(299_999);
});
