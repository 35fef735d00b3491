// Each kind of failure that random runs seldom or never meet, found by the strategy that is there for it.
import { expect, test } from "vitest";
import { ccx } from "../../../../tools/bench/src/search/cars.js";
import { counterLock, keypadLock } from "../../../../tools/bench/src/search/chains.js";
import { sameTick, timer } from "../../../../tools/bench/src/search/races.js";
import { ball, box } from "../../../../tools/bench/src/search/targets.js";
import { testedModelOf } from "../thread/tested-model.js";
import { dispatchJobs } from "./dispatch-jobs.js";
import { Planner } from "./planner.js";
import { runJob } from "./thread/run-job.js";

test.each([
  ["a margin over time", ccx, 501],
  ["a chain of states", keypadLock, 400],
  ["a chain within one node", counterLock, 400],
  ["a small ball", ball, 10],
  ["a small box", box, 10],
  ["a race between two events", sameTick, 2000],
  ["a race with a timer", timer, 2000],
])("%s is broken within 400 runs", async (_, model, ticks) => {
  const [tested, reached] = [testedModelOf(model), new Set()];
  const run = async ({ settings, search }) => ({ report: await runJob(tested, settings, search, () => {}) });
  const failure = await dispatchJobs({
    planner: new Planner({ seed: 1, axes: [] }, ticks, 400 * ticks, reached),
    runner: { slots: 1, run },
    settings: { params: [], ticks },
    onResult() {
      for (const part of tested.coverage.take()) reached.add(part);
    },
  });
  expect(failure?.fault.code).toMatch(/^(Rule|Invariant)_broken$/);
});
