import { EventEmitter } from "node:events";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { choose, clock, every, input, lang, latest, model, node, output, queue, Rsh, sd, typed } from "../index.js";

afterEach(() => vi.restoreAllMocks());

const got = sd("got", typed());
const reading = (bridge, name = "read", into = got) =>
  input({ name, requires: [bridge.as("value")], estimates: [into.as("value")], read: (values) => values });

function next(machine) {
  machine.tick();
  return machine.get(got);
}

/** A node that throws while `state.broken`. */
function fuse() {
  const state = { broken: false };
  const write = () => {
    if (state.broken) throw new Error("blown");
  };
  return [output({ name: "fuse", requires: [], write }), state];
}

describe("latest", () => {
  test("gives the newest value with its age, which is infinite before the first", () => {
    const time = vi.spyOn(performance, "now").mockReturnValue(100);
    const bridge = latest(0);
    const emitter = new EventEmitter().on("data", bridge.push);
    const machine = model([reading(bridge)]).start();
    expect(next(machine)).toEqual({ value: 0, ageMs: Infinity });
    emitter.emit("data", 1);
    time.mockReturnValue(110);
    emitter.emit("data", 2);
    time.mockReturnValue(113);
    expect(next(machine)).toEqual({ value: 2, ageMs: 3 });
    time.mockReturnValue(150);
    expect(next(machine)).toEqual({ value: 2, ageMs: 40 });
  });

  test("holds undefined without an initial value", () => {
    expect(next(model([reading(latest())]).start())).toEqual({ value: undefined, ageMs: Infinity });
  });
});

describe("queue", () => {
  test("gives each item once, in order, and drops the oldest", () => {
    const bridge = queue({ capacity: 3 });
    const machine = model([reading(bridge)]).start();
    [1, 2].forEach(bridge.push);
    expect(next(machine)).toEqual({ items: [1, 2], dropped: 0 });
    expect(next(machine)).toEqual({ items: [], dropped: 0 });
    for (let i = 1; i <= 100; i++) bridge.push(i);
    expect(next(machine)).toEqual({ items: [98, 99, 100], dropped: 97 });
    expect(next(machine)).toEqual({ items: [], dropped: 0 });
  });

  test("acts as if failed ticks had never been tried", () => {
    const actions = fc.array(fc.constantFrom("push", "push", "push", "tick", "fail", "fork"), { size: "medium" });
    const property = fc.property(fc.integer({ min: 1, max: 4 }), actions, (capacity, script) => {
      const bridge = queue({ capacity });
      const [breaker, state] = fuse();
      let machine = model([reading(bridge), breaker]).start();
      let pending = [];
      for (const [i, action] of script.entries()) {
        state.broken = action === "fail";
        if (action === "push") {
          bridge.push(i);
          pending.push(i);
        } else if (action === "fork") machine = machine.fork();
        else if (action === "fail") expect(() => machine.tick()).toThrow("blown");
        else {
          const items = pending.slice(-capacity);
          expect(next(machine)).toEqual({ items, dropped: pending.length - items.length });
          pending = [];
        }
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test("keeps items that a failing reader consumed", () => {
    const bridge = queue({ capacity: 3 });
    const [breaker, state] = fuse();
    const read = ({ queue }) => ({ got: queue.items.splice(0) });
    const machine = model([input({ name: "read", requires: [bridge], estimates: [got], read }), breaker]).start();
    bridge.push("a");
    state.broken = true;
    expect(() => machine.tick()).toThrow("blown");
    state.broken = false;
    expect(next(machine)).toEqual(["a"]);
  });

  test("keeps a failed tick's items when the retry picks another case", () => {
    const bridge = queue({ capacity: 3 });
    const listen = latest(true);
    const [breaker, state] = fuse();
    const mode = sd("mode", typed());
    const deaf = node({ name: "deaf", requires: [], estimates: [got], logic: () => ({ got: null }) });
    const readMode = input({
      name: "mode",
      requires: [listen],
      estimates: [mode],
      read: ({ latest }) => ({ mode: latest.value }),
    });
    const either = choose({ name: "either", by: mode, cases: { true: reading(bridge), false: deaf } });
    const machine = model([readMode, either, breaker]).start();
    bridge.push("a");
    state.broken = true;
    expect(() => machine.tick()).toThrow("blown");
    state.broken = false;
    listen.push(false);
    expect(next(machine)).toBe(null);
    listen.push(true);
    expect(next(machine).items).toEqual(["a"]);
  });

  test("gives two inputs the same items, and leaves a push during the tick for the next", () => {
    const bridge = queue({ capacity: 3 });
    const first = sd("first", typed());
    const echo = output({ name: "echo", requires: [], write: () => bridge.push("echo") });
    const machine = model([reading(bridge, "early", first), echo, reading(bridge)]).start();
    bridge.push("a");
    expect(next(machine).items).toEqual(["a"]);
    expect(machine.get(first).items).toEqual(["a"]);
    expect(next(machine).items).toEqual(["echo"]);
  });

  test("gathers between the runs of a slow input", () => {
    const bridge = queue({ capacity: 9 });
    const machine = model([every(3, reading(bridge))]).start();
    const seen = [0, 1, 2, 3].map((i) => {
      bridge.push(i);
      return next(machine).items;
    });
    expect(seen).toEqual([[0], [0], [0], [1, 2, 3]]);
  });

  test("gives each of several readers what it would get alone, whatever their rates and however ticks fail", () => {
    const rates = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(3)), { minLength: 2, maxLength: 4 });
    const actions = fc.array(fc.constantFrom("push", "push", "tick", "tick", "fail", "fork"), { size: "medium" });
    const property = fc.property(fc.integer({ min: 1, max: 4 }), rates, actions, (capacity, readers, script) => {
      const shared = queue({ capacity });
      const own = readers.map(() => queue({ capacity }));
      const into = readers.map((_, i) => sd(`got${i}`, typed()));
      const [breaker, state] = fuse();
      // Through a lang, which hides the queue from the top of `requires`.
      const wrapped = lang({ requires: [shared], logic: ({ queue }) => queue });
      let machines = [(i) => (i % 2 ? wrapped : shared), (i) => own[i]].map((bridgeOf) => {
        const nodes = readers.map(([n, at], i) => every(n, reading(bridgeOf(i), `r${i}`, into[i]), { offset: at % n }));
        return model([...nodes, breaker]).start();
      });
      for (const [i, action] of script.entries()) {
        state.broken = action === "fail";
        if (action === "push") for (const bridge of [shared, ...own]) bridge.push(i);
        else if (action === "fork") machines = machines.map((machine) => machine.fork());
        else if (action === "fail") for (const machine of machines) expect(() => machine.tick()).toThrow("blown");
        else {
          for (const machine of machines) machine.tick();
          const [together, alone] = machines.map((machine) => into.map((each) => machine.get(each)));
          expect(together).toEqual(alone);
        }
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test("readers in the cases of one choose count as one", () => {
    const bridge = queue({ capacity: 9 });
    const odd = sd("odd", Boolean);
    const flip = node({
      name: "flip",
      requires: [clock],
      estimates: [odd],
      logic: (a) => ({ odd: a.clock.tick % 2 > 0 }),
    });
    const either = choose({
      name: "either",
      by: odd,
      cases: { true: reading(bridge, "a"), false: reading(bridge, "b") },
    });
    const machine = model([reading(bridge, "always", sd("all", typed())), flip, either]).start();
    const seen = [0, 1, 2].map((i) => {
      bridge.push(i);
      return next(machine).items;
    });
    expect(seen).toEqual([[0], [1], [2]]);
  });

  test("is emptied by a lone execute", () => {
    const bridge = queue({ capacity: 3 });
    const execute = () => reading(bridge).execute(Rsh.create()).find(got).items;
    bridge.push("a");
    expect([execute(), execute()]).toEqual([["a"], []]);
  });

  test.each([undefined, {}, { capacity: 0 }, { capacity: 1.5 }, { capacity: Infinity }, { size: 3 }])(
    "refuses the options %o",
    (options) => expect(() => queue(options)).toThrow(/^Invalid_argument: .*queue/),
  );
});

test.each([latest(0), queue({ capacity: 1 })])("only an input may read a $key", (bridge) => {
  const machine = model([node({ name: "sly", requires: [bridge], estimates: [], logic() {} })]).start();
  expect(() => machine.tick()).toThrow(/^Invalid_argument: sly requires a bridge, but is not an input/);
});
