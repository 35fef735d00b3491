import { restore, snapshot } from "sd-logic";
import { expect, test } from "vitest";
import { behaviours, modelOf, outcomes, traceOf } from "./behaviours.js";

const cases = [...behaviours, ...outcomes];

test("there are 240 behaviours", () => expect(cases).toHaveLength(240));

test.each(cases.map((given, i) => [i, given]))("behaviour %i gives its trace", (_, given) => {
  const { trace, signals } = given;
  const traced = (options, pass) => traceOf(modelOf(given, options).start(), signals.length, pass);
  for (const safety of ["safe", "strict", "warnings", "unsafe"]) expect(traced({ safety }), safety).toEqual(trace);

  // The parent ticks on, to show that it shares nothing with its fork.
  const forked = (machine) => {
    const fork = machine.fork();
    if (machine.ticks < signals.length) machine.tick();
    return fork;
  };
  expect(traced({}, forked), "forked on each tick").toEqual(trace);

  const twin = modelOf(given);
  const restored = (machine) => restore(twin, JSON.parse(JSON.stringify(snapshot(machine))));
  expect(traced({}, restored), "restored on each tick").toEqual(trace);
});
