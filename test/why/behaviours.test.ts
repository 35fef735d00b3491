// The conformance behaviours drive a motor with a number that tells which node ran, and which count it read.
import { choose, clock, every, lang, subsystem } from "sd-logic";
import { expect, test } from "vitest";
import { behaviours, modelOf, outcomes, traceOf } from "../conformance/behaviours.js";
import { recorded } from "./support.js";

const third = lang({ requires: [clock], logic: ({ clock }) => clock.tick % 3 === 0 });

/** Each takes a node that a state runs, and how many came before it. */
const WRAPS = {
  plain: (node) => node,
  rates: (node, n) => every(2 + (n % 2), node, { offset: n % 2 }),
  cases: (node) =>
    node.name.startsWith("act")
      ? choose({
          name: `pick${node.name}`,
          by: third,
          cases: { true: node, false: subsystem({ name: "other", nodes: [node] }) },
        })
      : node,
};

const linesOf = (why) => [why, ...why.reads.flatMap(linesOf)];

test.each(Object.keys(WRAPS))("%s: the node, its past and the exits are those of the run", async (kind) => {
  const seen = { nodes: 0, fallbacks: 0, exits: 0 };
  for (const [i, { behaviour, signals }] of [...behaviours, ...outcomes].entries()) {
    if (i % 18 !== Object.keys(WRAPS).indexOf(kind)) continue;
    let n = 0;
    const model = modelOf({ behaviour, signals, wrap: (node) => WRAPS[kind](node, n++) });
    const { tree } = await recorded(model.start(), signals.length);
    for (const tick of signals.keys()) {
      const why = await tree("power", tick);
      const where = `behaviour ${i}, tick ${tick}`;
      for (const { how, reads } of linesOf(why)) {
        const [, entered, signal] = /tick (\d+), by the exit "(?:when|until|failWhen) (\w)"/.exec(how) ?? [];
        if (!signal || reads.length === 0) continue;
        expect(reads[0], where).toMatchObject({ name: signal, tick: Number(entered), value: "= true" });
        seen.exits++;
      }
      const drive = Number(why.value.slice(2)) % 10_000_000;
      expect(why.how, where).toMatch(drive === 0 ? "/otherwise" : new RegExp(`/act${Math.floor(drive / 10000)}\\b`));
      if (drive === 0) continue;
      const count = Math.floor(drive / 100) % 100;
      expect(why.reads[0].value, where).toBe(`= ${count - 1}`);
      expect(why.reads[0].how.includes("fallback"), where).toBe(count === 1);
      if (kind === "cases") expect(why.how.includes("/other/"), where).toBe(tick % 3 !== 0);
      seen[count === 1 ? "fallbacks" : "nodes"]++;
    }
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

/** The same case, in which each condition has a signal of its own: `a` becomes `a0`, `a1` and so on. */
function withOwnSignals({ behaviour, signals }) {
  const names = [];
  const rename = (key, value) =>
    /^(when|until|failWhen)$/.test(key) ? names[names.push(value + names.length) - 1] : value;
  const renamed = JSON.parse(JSON.stringify(behaviour, rename));
  return { behaviour: renamed, names, signals: signals.map((on) => names.filter((name) => on.includes(name[0]))) };
}

test("a signal that the tree does not name has no say in the value", async () => {
  let unnamed = 0;
  for (const [i, given] of outcomes.entries()) {
    if (i % 4 < 3) continue;
    const own = withOwnSignals(given);
    const { tree } = await recorded(modelOf(own).start(), own.signals.length);
    for (const tick of [5, 12, 25]) {
      const named = new Set(linesOf(await tree("power", tick, 1000)).map(({ name }) => name));
      const rest = own.names.filter((name) => !named.has(name));
      const signals = own.signals.map((on) => own.names.filter((name) => on.includes(name) !== rest.includes(name)));
      const { power } = traceOf(modelOf({ ...own, signals }).start(), tick + 1);
      expect(power[tick], `outcome ${i}, tick ${tick}, with ${rest} inverted`).toBe(given.trace.power[tick]);
      unnamed += rest.length;
    }
  }
  expect(unnamed).toBeGreaterThan(100);
});
