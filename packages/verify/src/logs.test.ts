import { statSync } from "node:fs";
import { join } from "node:path";
import { dynamicModel, sd } from "sd-logic";
import { openLog, recordTo, replay } from "sd-logic/log";
import { expect, test } from "vitest";
import { folder } from "../../../test/support/project.js";
import { refusal } from "../../../test/support/refusal.js";
import { above, always, below, eventually, rule, vary } from "./index.js";

const x = sd("x", Number);
const noise = vary({ name: "noise", output: x, range: [0, 1], everyMs: 10 });
const watched = (ms, name = "r") => rule({ name, holds: always(eventually(above(x, 0), [0, 50]), [0, ms]) });
const modelOf = (...rules) => dynamicModel([noise, ...rules], { periodMs: 10 });

async function recorded(model, ticks, machine = model.start()) {
  const path = join(folder(), "run.mcap");
  await machine.run({ ticks, minMs: 0, record: recordTo(path) });
  return path;
}

test("a log does not grow with a window, and replays from any tick", async () => {
  const [narrow, wide] = [await recorded(modelOf(watched(100)), 3000), await recorded(modelOf(watched(20_000)), 3000)];
  expect(statSync(wide).size).toBeLessThan(1.1 * statSync(narrow).size);
  for (const [ms, path] of [
    [100, narrow],
    [20_000, wide],
  ])
    for (const from of [1, 2500]) expect((await replay(modelOf(watched(ms)), path, { from })).ticks).toBe(3000);
});

test("a new rule is tried on an old log", async () => {
  const path = await recorded(modelOf(), 200);
  const log = await openLog(path);
  const tick = (await log.series("x")).findIndex((value, at, all) => value > 0.7 && all[at - 1] > 0.7);
  await log.close();
  const calms = rule({ name: "calms", holds: eventually(below(x, 0.7), [0, 10]) });
  await expect(replay(modelOf(calms), path)).rejects.toEqual(
    refusal("Rule_broken", `began on tick ${tick - 1}`, { tick }),
  );
  expect((await replay(modelOf(watched(100)), path, { from: 150, onWarning() {} })).ticks).toBe(200);
});

test("a rule whose condition has changed does not judge by the old one's history", async () => {
  const machine = modelOf(rule({ name: "r", holds: always(above(x, 5), [0, 100]), enforce: false })).start();
  for (let i = 0; i < 20; i++) machine.tick();
  const path = await recorded(machine.model, 20, machine);
  const today = modelOf(rule({ name: "r", holds: always(above(x, -1), [0, 100]) }));
  expect((await replay(today, path, { compare: false })).get(sd("r/margin", Number))).toBeGreaterThan(1);
});
