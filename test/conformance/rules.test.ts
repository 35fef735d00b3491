import { readFileSync } from "node:fs";
import { clock, dynamicModel, input, restore, sd, snapshot } from "sd-logic";
import { above, always, and, below, eventually, implies, not, or, rule } from "sd-logic/verify";
import { expect, test } from "vitest";

const cases = readFileSync(new URL("rules.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const sds = { x: sd("x", Number), y: sd("y", Number), z: sd("z", Number) };
const operators = { above, always, and, below, eventually, implies, not, or };

/** An operator and its arguments, a dimension's name, a number or a window. */
function built(given) {
  if (typeof given === "string") return sds[given];
  return typeof given[0] === "string" ? operators[given[0]](...given.slice(1).map(built)) : given;
}

test("there are 80 rules", () => expect(cases).toHaveLength(80));

test.each(cases.map((given, i) => [i, given]))("rule %i gives its margins", (_, { holds, values, margin }) => {
  const signals = input({
    name: "signals",
    requires: [clock],
    estimates: Object.values(sds),
    read: ({ clock: { tick } }) => ({ x: values.x[tick], y: values.y[tick], z: values.z[tick] }),
  });
  const checked = rule({ name: "checked", holds: built(holds), enforce: false });
  const modelAt = (safety) => dynamicModel([signals, checked], { periodMs: 10, safety });
  function margins(model, pass = (machine) => machine) {
    let machine = model.start();
    return margin.map(() => {
      machine.tick();
      machine = pass(machine);
      return machine.get(checked.estimates[0]);
    });
  }
  const expected = margin.map((value) => (value ?? Infinity) + 0);
  for (const safety of ["safe", "strict", "warnings", "unsafe"])
    expect(margins(modelAt(safety)), safety).toEqual(expected);

  const model = modelAt("safe");
  const restored = (machine) => restore(model, JSON.parse(JSON.stringify(snapshot(machine.fork()))));
  expect(margins(model, restored), "forked and restored on each tick").toEqual(expected);
});
