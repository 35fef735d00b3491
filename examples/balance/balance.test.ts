import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { search } from "../../dist/sweep.js";
import { physics } from "./dimensions.js";
import balance from "./model.js";

const advance = (machine, ticks) => {
  for (let left = ticks; left > 0; left--) machine.tick();
  return machine.get(physics);
};

test("a fork goes on to the bit, whatever other machines do to the shared simulator", () => {
  const machine = balance.start({ seed: 1 });
  advance(machine, 100);
  const fork = machine.fork();
  const end = advance(machine, 100);
  advance(balance.start({ seed: 2 }), 50);
  expect(advance(fork, 100)).toEqual(end);
});

test("random gusts leave it standing, a search topples it, and not with the tuned gains", async () => {
  for (let seed = 1; seed <= 10; seed++) advance(balance.start({ seed }), 400);
  const options = {
    file: fileURLToPath(new URL("model.ts", import.meta.url)),
    ticks: 400,
    seed: 2,
    budget: 30,
    threads: 1,
  };
  expect((await search(options)).failure).toMatchObject({ code: "Rule_broken", node: "upright" });
  const { failure, margins } = await search({ ...options, params: { kp: 0.39, kd: 0.114 } });
  expect([failure, margins.upright > 25]).toEqual([undefined, true]);
});
