import { every, Hold, param, sequence } from "sd-logic";
import { expect, test } from "vitest";
import { modelOf, recorded, source, x } from "../../test/support.js";
import { replay } from "../index.js";

const wait = param("wait", 40);
const [front, rear] = [source("front", x, (tick) => tick), source("rear", x, (tick) => -tick)];

/** Replays with the second step beginning on tick 1 instead of 2, and gives the warnings. */
async function sooner(first, second) {
  const steps = [
    { name: "a", run: first, forMs: wait },
    { name: "b", run: second },
  ];
  const model = modelOf(sequence({ name: "job", steps, otherwise: { x: Hold(0) } }));
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  await replay(model, await recorded(model, 6), { params: { wait: 20 }, compare: false, onWarning });
  return warnings;
}

test("an input is never given what a node or an otherwise gave its dimension", async () => {
  await expect(sooner(undefined, front)).rejects.toThrow('lacks "x" on tick 1, which the input job/b/front must give');
});

test("it takes its own reading from another step, and says when it takes another input's or an older one", async () => {
  expect(await sooner(front, front)).toEqual([]);
  expect(await sooner(rear, front)).toEqual([
    expect.stringMatching(/^on tick 1, the input job.b.front .* another input's reading/),
  ]);
  expect(await sooner(every(2, front), every(2, front))).toEqual([
    expect.stringMatching(/^on tick 1, .* an earlier reading of "x"/),
  ]);
});
