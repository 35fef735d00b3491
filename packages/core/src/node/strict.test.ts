import { describe, expect, test, vi } from "vitest";
import { refusal } from "../../../../test/support/refusal.js";
import { every, input, lang, model, node, output, Rsh, random, sd, states, typed, V } from "../index.js";

const x = sd("x", Number);
const box = sd("box", typed());
const started = (nodes, safety = "strict") => model(nodes, { safety }).start({ seed: 4 });
const ticked = (machine, ticks) => {
  for (let i = 0; i < ticks; i++) machine.tick();
  return machine;
};
const giving = (get) => node({ name: "leaky", requires: [], estimates: [x], logic: () => ({ x: get() }) });

describe("Impure_logic", () => {
  test.each([
    ["Math.random()", () => (Math.random() < 1e-12 ? 1 : 0)],
    ["Date.now()", () => Math.sign(Date.now())],
    ["Date()", () => new Date().getFullYear()],
    ["Date()", () => Date().length],
    ["performance.now()", () => Math.sign(performance.now())],
  ])("names a call of %s, though the result does not show it", (call, get) => {
    const before = [Math.random, Date, Date.now, performance.now];
    expect(() => started([giving(get)]).tick()).toThrow(refusal("Impure_logic", call, { node: "leaky", tick: 0 }));
    expect([Math.random, Date, Date.now, performance.now]).toEqual(before);
  });

  test("names hidden state on the tick where it shows", () => {
    let count = 0;
    let leaking = false;
    const machine = ticked(started([giving(() => (leaking ? count++ : 0))]), 3);
    leaking = true;
    expect(() => machine.tick()).toThrow(refusal("Impure_logic", "two results", { node: "leaky", tick: 3 }));
  });

  test("is found in a lang, in an exit, and by execute", () => {
    let count = 0;
    const odd = lang({ requires: [], logic: () => count++ % 2 === 1 });
    const reader = node({ name: "n", requires: [odd.as("odd")], estimates: [x], logic: ({ odd }) => ({ x: +odd }) });
    const exits = [{ when: odd, to: "b" }];
    const flip = states({ name: "n", output: sd("at", String), initial: "a", exits, states: { a: {}, b: {} } });
    for (const part of [reader, flip])
      expect(() => started([part]).tick()).toThrow(refusal("Impure_logic", "", { node: "n" }));
    expect(() => reader.execute(Rsh.create(), { safety: "strict" })).toThrow(refusal("Impure_logic"));
  });

  test("spares inputs and outputs, and calls each once", () => {
    const read = vi.fn(() => ({ x: Math.random() }));
    const write = vi.fn(() => void Date.now());
    ticked(started([input({ name: "in", estimates: [x], read }), output({ name: "out", requires: [x], write })]), 3);
    expect([read.mock.calls.length, write.mock.calls.length]).toEqual([3, 3]);
  });

  test("spares pure logic of any shape, and changes no value", () => {
    const cache = new Map();
    const list = lang({ requires: [random], logic: ({ random }) => [random.next(), random.normal()] });
    const busy = node({
      name: "busy",
      requires: [list.as("list"), random],
      estimates: [x, box],
      logic({ list, random }) {
        if (!cache.has(1)) cache.set(1, new Date(0).getTime());
        const loop = { nan: Number.NaN, call: () => 1, when: new Date(5), set: new Set([{}]) };
        loop.self = loop;
        return { x: list.pop() + random.next() + cache.get(1), box: loop };
      },
    });
    const coin = lang({ requires: [random], logic: ({ random }) => random.next() < 0.5 });
    const at = sd("at", String);
    const flip = states({
      name: "flip",
      output: at,
      initial: "a",
      states: { a: { exits: [{ when: coin, to: "b" }] }, b: { exits: [{ when: coin, to: "a" }] } },
    });
    const [strict, safe] = ["strict", "safe"].map((safety) => {
      const machine = started([every(2, busy), flip], safety);
      return Array.from({ length: 30 }, () => [ticked(machine, 1).get(x), machine.get(at)]);
    });
    expect(strict).toEqual(safe);
  });
});

describe("Mutated_value", () => {
  class Tally {
    n = 0;
  }
  const CHANGES = [
    ["a typed array", () => new Float64Array(2), (it) => it[1]++],
    ["a Map", () => new Map(), (it) => it.set(it.size, 1)],
    ["a Set within an object", () => ({ seen: new Set() }), (it) => it.seen.add(it.seen.size)],
    ["an object within a Map", () => new Map([[1, { n: 0 }]]), (it) => it.get(1).n++],
    ["a Date", () => new Date(0), (it) => it.setTime(+it + 1)],
    ["a DataView", () => new DataView(new ArrayBuffer(1)), (it) => it.setUint8(0, it.getUint8(0) + 1)],
    ["an instance", () => new Tally(), (it) => it.n++],
    ["a plain object", () => ({ n: 0 }), (it) => it.n++],
  ];
  const blamed = (node, tick) => refusal("Mutated_value", "copy", { node, sd: "box", tick });

  test.each(CHANGES)("names the reader that changes %s", (_, make, change) => {
    const maker = node({ name: "maker", requires: [], estimates: [box], logic: () => ({ box: make() }) });
    const meddler = output({ name: "meddler", requires: [box], write: ({ box }) => void change(box) });
    expect(() => started([maker, meddler]).tick()).toThrow(blamed("meddler", 0));
  });

  test.each(CHANGES)("names the node that changes %s in its fallback", (_, make, change) => {
    const logic = ({ box }) => ({ box: change(box) === null || box });
    const bump = node({ name: "bump", requires: [box.past(1, V(make()))], estimates: [box], logic });
    expect(() => started([bump]).tick()).toThrow(blamed("bump", 0));
  });

  test("names an input that reuses a buffer, unless the dimension copies it", () => {
    const sensor = (into) => {
      const buffer = new Uint8Array(1);
      return input({ name: "sensor", estimates: [into], read: () => ({ box: buffer.fill(buffer[0] + 1) }) });
    };
    expect(() => ticked(started([sensor(box)]), 2)).toThrow(blamed("sensor", 1));
    const copied = sd("box", typed(), { copy: (buffer) => buffer.slice() });
    expect(ticked(started([sensor(copied)]), 3).get(copied)[0]).toBe(3);
  });

  test("spares a buffer that is reused once no history holds it", () => {
    const pool = [0, 1, 2].map(() => new Uint8Array(1));
    let n = 0;
    const sensor = input({ name: "sensor", estimates: [box], read: () => ({ box: pool[++n % 3].fill(n) }) });
    expect(ticked(started([sensor]), 9).get(box)[0]).toBe(9);
  });
});

describe("a write to a frozen value", () => {
  const other = sd("other", typed());
  const maker = node({
    name: "maker",
    requires: [],
    estimates: [other, box],
    logic: () => ({ other: { y: 1 }, box: { deep: { n: 1 }, list: [] } }),
  });
  const failing = (requires, change) => () =>
    started([maker, node({ name: "n", requires, estimates: [], logic: (args) => void change(args) })], "safe").tick();

  test("names the dimension and suggests copy", () => {
    const named = refusal("Node_failed", "copy", { sd: "box", cause: expect.any(TypeError) });
    expect(failing([other, box], ({ box }) => box.deep.n++)).toThrow(named);
    expect(failing([other, box], ({ box }) => Object.assign(box, { list: 1 }))).toThrow(named);
    expect(failing([box], ({ box }) => box.list.push(1))).toThrow(named);
    expect(failing([other, box], ({ box }) => box.list.push(1))).toThrow('"other" and "box"');
  });

  test("is told from other errors", () => {
    expect(failing([box], ({ box }) => box.none.n)).not.toThrow("copy");
  });
});
