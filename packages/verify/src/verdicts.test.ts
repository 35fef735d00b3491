import { engineOf } from "@sd-logic/core/internal";
import { clock, model, node, sd } from "sd-logic";
import { expect, test } from "vitest";
import { refusal } from "../../../test/support/refusal.js";
import { above, always, and, below, goal, implies, rule } from "./index.js";
import { Verdicts } from "./internal.js";

const x = sd("x", Number);
const counting = model(
  [
    node({ name: "count", requires: [clock], estimates: [x], logic: ({ clock }) => ({ x: clock.tick }) }),
    rule({ name: "low", holds: implies(above(x, 50), always(below(x, 9), [0, 20])) }),
    goal({ name: "passes", reached: and(above(x, 4), below(x, 4)) }),
  ],
  { periodMs: 10 },
);

function observed(machine, ticks, verdicts = new Verdicts(engineOf(machine).plan)) {
  for (let i = 0; i < ticks; i++) {
    machine.tick();
    verdicts.observe(engineOf(machine));
  }
  return verdicts;
}

test("verdicts tell what has been judged, applied and reached, and a copy goes its own way", () => {
  const machine = counting.start();
  const early = observed(machine, 2);
  const later = observed(machine, 4, early.copy());
  expect(early.rules).toMatchObject([{ judged: false, least: Infinity }]);
  expect(early.missed(2)).toEqual(
    refusal("Goal_missed", "in 2 ticks: and(above(x, 4), below(x, 4)) never held. Its best margin was -3."),
  );
  expect(later.rules).toMatchObject([{ judged: true, least: 47, premises: [{ greatest: -47 }] }]);
  expect(later.missed(6)).toBeUndefined();
});

test("a goal that was reached before they began is not missed", () => {
  const machine = counting.start();
  observed(machine, 6);
  expect(observed(machine, 1).missed(7)).toBeUndefined();
});
