// The laws of machines, on generated models. See "The laws" in docs/internals/architecture.md.
import { declarationOf, readsOf, traitsOf } from "@sd-logic/core/internal";
import { Hold, instance, restore, snapshot, subsystem } from "sd-logic";
import { feed } from "sd-logic/testing";
import { expect, test, vi } from "vitest";
import { drawsOf } from "./generator/draws.js";
import { generated, PERIOD_MS } from "./generator/model.js";
import { PARTS } from "./generator/parts.js";
import { KINDS } from "./generator/values.js";
import { expectRows, holds, rowsOf, TICKS, textOf } from "./support.js";

// A counted run is interpreted on either path, and these models run only a few ticks.
vi.mock("../../packages/core/src/machine/key-counting.js", () => ({ EARLY: 3, isCounted: (run) => run === 2 }));

const COUNT = 28;

const run = (example, options?, list?) => rowsOf(example, example.model(options, list).start({ seed: example.seed }));

test("the models use every kind of part and of dimension", () => {
  const used = new Set(Array.from({ length: COUNT }, (_, i) => [...generated(i + 1).used]).flat());
  expect([...PARTS, ...Object.keys(KINDS)].filter((kind) => !used.has(kind))).toEqual([]);
});

test("the generated tick and the interpreter agree, at every level of safety", async () => {
  vi.resetModules();
  const [interpreting, parts] = await Promise.all([
    import("./generator/model.js"),
    import("../../packages/core/src/machine/parts.js"),
  ]);
  // Each copy of the library asks just once whether it may generate code.
  vi.stubGlobal("Function", undefined);
  const isGenerated = parts.isGenerated({ settings: {} });
  vi.unstubAllGlobals();
  expect(isGenerated).toBe(false);
  await holds(COUNT, generated, async (example) => {
    const other = interpreting.generated(example.seed);
    const expected = await run(other);
    const converts = example.used.has("converting");
    for (const safety of ["safe", "warnings", "strict"]) expectRows(await run(example, { safety }), expected, safety);
    // Under "unsafe" no schema runs, so none converts.
    const unsafe = await run(other, { safety: "unsafe" });
    expectRows(await run(example, { safety: "unsafe" }), converts ? unsafe : expected, "unsafe");
  });
});

test("a fork, or a snapshot restored, goes on as the original does", () =>
  holds(COUNT, generated, async (example) => {
    const draws = drawsOf(example.seed);
    const model = example.model({ safety: draws.pick(["safe", "safe", "unsafe"]) });
    const copies = [];
    function onTick(machine) {
      if (draws.oneIn(12)) copies.push(["a fork", machine.fork()]);
      if (draws.oneIn(12)) copies.push(["a snapshot", restore(model, JSON.parse(JSON.stringify(snapshot(machine))))]);
    }
    const rows = await rowsOf(example, model.start({ seed: example.seed }), { onTick });
    for (const [what, copy] of copies) {
      const from = copy.ticks;
      expectRows(await rowsOf(example, copy), rows.slice(from), `${what} from ${from}`, from);
    }
  }));

test("a failed tick leaves no trace", () =>
  holds(COUNT, generated, async (example) => {
    const expected = await run(example);
    const draws = drawsOf(example.seed);
    example.world.failures = new Set(draws.list(8, 16, () => draws.below(TICKS)));
    expectRows(await run(example), expected, "after failures");
    expect(example.world.failures.size).toBe(0);
  }));

test("grouping and renaming change no value but random's", () => {
  const without = ["random", "vary", "particleFilter"];
  const outsideMembers = (rows, prefix = "") =>
    rows.map((row) =>
      Object.fromEntries(
        Object.entries(row).flatMap(([name, value]) => (name.includes("[") ? [] : [[name.replace(prefix, ""), value]])),
      ),
    );
  return holds(
    COUNT,
    (seed) => generated(seed, { without }),
    async (example) => {
      const expected = outsideMembers(await run(example));
      const grouped = generated(example.seed, { without, grouping: true });
      expectRows(outsideMembers(await run(grouped)), expected, "grouped");
      // `fullRsh` knows a dimension by the model's name for it.
      const [first] = example.sensed;
      const copy = instance(subsystem({ name: "all", nodes: example.nodes }), {
        prefix: "other/",
        bind: { [first.name]: first },
      });
      expectRows(outsideMembers(await run(example, {}, [copy]), "other/"), expected, "renamed");
    },
  );
});

/** The dimensions that a part reads and does not always estimate. */
function neededBy({ requires, estimates }) {
  const isNeeded = (sd) => !declarationOf(sd).param && !estimates.some(({ name }) => name === sd.name);
  return readsOf(requires).flatMap(({ sd }) => (isNeeded(sd) ? sd : []));
}

/** The options of `feed` under which `part` has what the model gives it. */
function optionsFor(part, { model, seed, answers }) {
  const { steps } = model({ safety: "unsafe" }, [part]).start()["~engine"].plan;
  const own = steps.flatMap(({ worker, name }) => (worker ? name.split("/").at(-1) : []));
  return {
    ticks: TICKS,
    periodMs: PERIOD_MS,
    seed,
    onWarning() {},
    tasks: Object.fromEntries(own.map((name) => [name, answers[name]])),
  };
}

test("any part runs alone with feed, and gives what it does in the model", () =>
  holds(
    COUNT,
    (seed) => generated(seed, { without: ["fullRsh", "converting"] }),
    async (example) => {
      const values = [];
      const machine = example.model().start({ seed: example.seed });
      const all = example.nodes.flatMap(({ estimates }) => estimates);
      const onTick = () => values.push(new Map(all.map((sd) => [sd.name, machine.get(sd)])));
      const rows = await rowsOf(example, machine, { tuned: false, onTick });
      for (const part of example.nodes.slice(1)) {
        const given = neededBy(part).map(({ name }) => [name, values.map((tick) => tick.get(name))]);
        const fed = feed(part, Object.fromEntries(given), optionsFor(part, example));
        for (const sd of part.estimates)
          expect(
            fed[sd.name].map((value) => textOf(sd, value)),
            sd.name,
          ).toEqual(rows.map((row) => row[sd.name]));
      }
      for (const part of example.parts) {
        const givenOf = (sd) =>
          traitsOf(part).locals.includes(sd)
            ? Hold(example.sample(sd))
            : [0, 1, 2, 3].map((hash) => example.sample(sd, hash));
        const fed = feed(part, Object.fromEntries(neededBy(part).map((sd) => [sd.name, givenOf(sd)])), {
          ticks: 4,
          periodMs: PERIOD_MS,
          onWarning() {},
        });
        for (const { name } of part.estimates) expect(fed[name]).toHaveLength(4);
      }
    },
  ));
