import { engineOf } from "@sd-logic/core/internal";
import { clock, dynamicModel, instances, model, node, sd, subsystem, typed, V } from "sd-logic";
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

/** Members that each count up at their own rate. The slow one joins on tick 2. */
function fleetOf(monitor) {
  const [orders, order] = [sd("orders", typed()), sd("order", typed())];
  const listed = ({ clock }) => ({
    orders: [...(clock.tick < 2 ? [] : [{ id: "slow", rate: 1 }]), { id: "quick", rate: 3 }],
  });
  const count = node({
    name: "count",
    requires: [x.past(1, V(0)), order],
    estimates: [x],
    logic: ({ x, order }) => ({ x: x + order.rate }),
  });
  const run = subsystem({ name: "robot", nodes: [count, monitor] });
  const fleet = instances({
    name: "fleet",
    of: orders,
    key: "id",
    item: order,
    run,
    collect: x,
    output: sd("xs", typed()),
  });
  return dynamicModel([node({ name: "list", requires: [clock], estimates: [orders], logic: listed }), fleet], {
    periodMs: 10,
  }).start();
}

test("each member has its own window, and a rule's verdict is that of the worst", () => {
  const holds = implies(above(x, 0), always(below(x, 14), [0, 20]));
  expect(observed(fleetOf(rule({ name: "low", holds })), 4).rules).toMatchObject([
    { least: 2, premises: [{ greatest: 6 }] },
  ]);
  expect(() => observed(fleetOf(rule({ name: "low", holds })), 5)).toThrow(
    refusal("Rule_broken", "began on tick 2: fleet[quick]/x = 9 on tick 2, fleet[quick]/x = 15 on tick 4.", {
      node: "fleet[quick]/robot/low",
    }),
  );
});

test("each member must reach a goal", () => {
  const machine = fleetOf(goal({ name: "far", reached: above(x, 5) }));
  const verdicts = observed(machine, 4);
  expect(verdicts.missed(4)).toEqual(
    refusal("Goal_missed", "Its best margin was -3.", { node: "fleet[slow]/robot/far" }),
  );
  expect(observed(machine, 3, verdicts.copy()).missed(7)).toBeUndefined();
});
