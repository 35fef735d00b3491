// Behaviours against other ways of writing the same thing. test/laws has the laws that hold for any model.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createActor, createMachine } from "xstate";
import { clock, dynamicModel, elapsed, lang, node, parallel, sd, sequence, states, V } from "../index.js";

const TICKS = 40;
const power = sd("power", Number);
const at = sd("at", String);
const signals = fc.array(fc.nat(7), { minLength: TICKS, maxLength: TICKS });
const holds = (property) => fc.assert(property, { seed: 10, numRuns: 150 });
const bit = (signal, n) => lang({ requires: [clock], logic: ({ clock }) => (signal[clock.tick] & (1 << n)) > 0 });

function trace(part, sds) {
  const machine = dynamicModel([part], { periodMs: 10 }).start();
  return Array.from({ length: TICKS }, () => {
    machine.tick();
    return sds.map((each) => machine.get(each));
  });
}

/** Drives the motor by a count of its own, which is local. */
function counter(id) {
  const count = sd(`count${id}`, Number);
  return node({
    name: "count",
    requires: [count.past(1, V(0)).as("n"), elapsed],
    estimates: [count.as("n"), power],
    logic: ({ n, elapsed }) => ({ n: n + 1, power: 10_000 * id + 100 * elapsed.ticks + n }),
  });
}

const stepSpecs = fc.array(fc.record({ until: fc.option(fc.nat(2)), forMs: fc.nat(45) }), {
  minLength: 2,
  maxLength: 6,
});
const stepsOf = (specs, signal) =>
  specs.map(({ until, forMs }, i) => ({
    name: `s${i}`,
    run: counter(i + 1),
    forMs,
    ...(until !== null && { until: bit(signal, until) }),
  }));
const driving = (steps, repeat) => sequence({ name: "all", steps, repeat, otherwise: { power: -1 } });

test("finishing takes no tick: steps may be grouped in any way", () =>
  holds(
    fc.property(stepSpecs, signals, fc.nat(), fc.nat(), fc.boolean(), fc.nat(2), (specs, signal, a, b, repeat, how) => {
      const steps = stepsOf(specs, signal);
      const from = a % steps.length;
      const to = from + 1 + (b % (steps.length - from));
      const inner = sequence({ name: "inner", steps: steps.slice(from, to) });
      const run = [
        inner,
        parallel({ name: "one", nodes: [inner], ends: "all" }),
        sequence({ name: "outer", steps: [{ name: "only", run: inner }] }),
      ][how];
      const grouped = [...steps.slice(0, from), { name: "group", run }, ...steps.slice(to)];
      expect(trace(driving(grouped, repeat), [power])).toEqual(trace(driving(steps, repeat), [power]));
    }),
  ));

test("a sequence is a chain of states that ends in a final one", () =>
  holds(
    fc.property(stepSpecs, signals, (specs, signal) => {
      const steps = stepsOf(specs, signal);
      const chain = steps.map(({ name, run, forMs, until }, i) => {
        const to = steps[i + 1]?.name ?? "end";
        return [name, { run, exits: [{ afterMs: forMs, to }, ...(until ? [{ when: until, to }] : [])] }];
      });
      const all = { ...Object.fromEntries(chain), end: { final: true } };
      const machine = states({ name: "all", output: at, initial: "s0", states: all, otherwise: { power: -1 } });
      expect(trace(machine, [power])).toEqual(trace(driving(steps), [power]));
    }),
  ));

test("a parallel ends with its last member, or with its first", () =>
  holds(
    fc.property(fc.array(fc.nat(300), { minLength: 1, maxLength: 4 }), fc.constantFrom("all", "any"), (times, ends) => {
      const nodes = times.map((forMs, i) => sequence({ name: `m${i}`, steps: [{ name: "wait", forMs }] }));
      const done = trace(parallel({ name: "p", nodes, ends }), [sd("p/done", Boolean)]).flat();
      const ticks = times.map((ms) => Math.max(1, Math.ceil(ms / 10)));
      const end = (ends === "all" ? Math.max : Math.min)(...ticks);
      expect(done).toEqual(done.map((_, tick) => tick >= end));
    }),
  ));

const exitSpec = fc.record({ bit: fc.nat(2), afterMs: fc.option(fc.nat(50), { freq: 2 }), to: fc.nat() });
const flatSpec = fc.record({
  exits: fc.array(fc.record({ bit: fc.constant(3), to: fc.nat() }), { maxLength: 1 }),
  states: fc.array(fc.array(exitSpec, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 6 }),
  signal: fc.array(fc.oneof({ weight: 6, arbitrary: fc.nat(7) }, fc.constant(8)), {
    minLength: TICKS,
    maxLength: TICKS,
  }),
});

test("a flat machine moves as XState's does", () =>
  holds(
    fc.property(flatSpec, ({ exits, states: specs, signal }) => {
      const name = (i) => `s${i % specs.length}`;
      // Each state's last exit leads to the next, so that all can be reached.
      const own = specs.map((list, i) =>
        list.map((exit, j) => (j === list.length - 1 ? { ...exit, to: i + 1 } : exit)),
      );
      const each = (make) => Object.fromEntries(own.map((list, i) => [name(i), make(list, name(i))]));
      const ours = ({ bit: n, afterMs, to }) => ({
        ...(afterMs == null ? { when: bit(signal, n) } : { afterMs }),
        to: name(to),
      });
      const since = node({
        name: "since",
        requires: [elapsed],
        estimates: [power],
        logic: ({ elapsed }) => ({ power: elapsed.ticks }),
      });
      const machine = states({
        name: "flat",
        output: at,
        initial: "s0",
        exits: exits.map(ours),
        states: each((list) => ({ run: since, exits: list.map(ours) })),
      });

      let [tick, entered] = [0, 0];
      const guardOf =
        ({ bit: n, afterMs }) =>
        () =>
          afterMs == null ? (signal[tick] & (1 << n)) > 0 : (tick - entered) * 10 >= afterMs;
      const theirs = each((list, self) => ({
        entry: () => {
          entered = tick;
        },
        on: {
          tick: [
            ...exits.map((exit) => ({
              guard: guardOf(exit),
              target: name(exit.to) === self ? undefined : name(exit.to),
            })),
            ...list.map((exit) => ({ guard: () => tick > 0 && guardOf(exit)(), target: name(exit.to), reenter: true })),
          ],
        },
      }));
      const actor = createActor(createMachine({ initial: "s0", states: theirs })).start();
      const expected = [];
      for (; tick < TICKS; tick++) {
        actor.send({ type: "tick" });
        expected.push([actor.getSnapshot().value, tick - entered]);
      }
      expect(trace(machine, [at, power])).toEqual(expected);
    }),
  ));
