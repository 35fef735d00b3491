import { join } from "node:path";
import { clock, dynamicModel, input, node, restore, sd, sequence, snapshot, V } from "sd-logic";
import { recordTo, replay } from "sd-logic/log";
import { expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../../../test/support/project.js";

const sum = sd("sum", Number);

function modelOf(schema, read, gain = 1) {
  const x = sd("x", schema);
  return dynamicModel([
    input({ name: "sensor", requires: [clock], estimates: [x], read: ({ clock }) => ({ x: read(clock.tick) }) }),
    node({
      name: "add",
      requires: [x, x.past(2, V(0)).as("old")],
      estimates: [sum],
      logic: ({ x, old }) => ({ sum: gain * (x + old) }),
    }),
  ]);
}

test.each([
  ["doubles", z.number().transform((n) => 2 * n), Number, 2 * (9 + 7)],
  ["changes the type", z.string().transform(Number), String, 9 + 7],
])("a value is converted once by a schema that %s, in replays, parts and snapshots", async (_, schema, read, last) => {
  const fresh = () => modelOf(schema, read);
  const path = join(folder(), "run.mcap");
  const early = await fresh().run({ ticks: 4 });
  const machine = restore(fresh(), snapshot(restore(fresh(), snapshot(early))));
  await machine.run({ ticks: 6, record: recordTo(path) });
  const ends = [machine, await replay(fresh(), path), await replay(fresh(), path, { from: 8 })];
  ends.push(restore(fresh(), snapshot(ends[1])));
  expect(ends.map((end) => end.get(sum))).toEqual([last, last, last, last]);
});

test("without comparing, a log only gives the inputs", async () => {
  const path = join(folder(), "run.mcap");
  await modelOf(Number, Number).run({ ticks: 10, record: recordTo(path) });
  const changed = modelOf(Number, expect.unreachable, 10);
  await expect(replay(changed, path)).rejects.toThrow("Replay_diverged");
  expect((await replay(changed, path, { compare: false, from: 5 })).get(sum)).toBe(160);
});

test("a schema still converts what a node gives to a dimension that an input gives in another step", async () => {
  const x = sd(
    "x",
    z.number().transform((n) => 2 * n),
  );
  const read = input({ name: "sensor", estimates: [x], read: () => ({ x: 1 }) });
  const steps = [{ name: "read", run: read, forMs: 10 }, { name: "rest" }];
  const robot = dynamicModel([sequence({ name: "job", steps, otherwise: { x: 5 } })], { periodMs: 10 });
  const path = join(folder(), "run.mcap");
  await robot.run({ ticks: 2, minMs: 0, record: recordTo(path) });
  expect((await replay(robot, path)).get(x)).toBe(10);
});
