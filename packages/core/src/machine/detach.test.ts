import { expect, test } from "vitest";
import { model, node, sd, typed, V } from "../index.js";

const box = sd("box", typed());

/** A value, as a fork has it. */
function forked(value, into = box, options = {}) {
  const maker = node({ name: "maker", requires: [], estimates: [into], logic: () => ({ box: value }) });
  const machine = model([maker], { keep: 1, ...options }).start();
  machine.tick();
  machine.tick();
  const fork = machine.fork();
  expect(fork.get(into, 1)).toBe(fork.get(into));
  return fork.get(into);
}

class Tally {
  counts = [0];
  bump() {
    return ++this.counts[0];
  }
}

class Secret {
  #n;
  constructor(n = 0) {
    this.#n = n;
  }
  bump(by = 1) {
    this.#n += by;
    return this.#n;
  }
}

test.each([
  [() => new Float32Array(2), (it) => it[0]++],
  [() => Buffer.alloc(2), (it) => it[0]++],
  [() => new DataView(new ArrayBuffer(4), 1, 2), (it) => it.setUint8(0, 1)],
  [() => ({ cells: [new Map([[1, { n: 0 }]])] }), (it) => it.cells[0].get(1).n++],
  [() => new Set([1]), (it) => it.clear()],
  [() => new Date(0), (it) => it.setTime(1)],
  [() => new Tally(), (it) => it.bump()],
])("a change in place does not reach a fork (%#)", (make, change) => {
  const value = make();
  const copy = forked(value);
  change(value);
  expect(copy).toStrictEqual(make());
  expect(copy).not.toStrictEqual(value);
});

test("what is frozen throughout is shared, and what is not frozen is not", () => {
  const value = { list: [{ n: 1 }] };
  expect(forked(value, box, { safety: "unsafe" }).list[0]).not.toBe(value.list[0]);
  expect(forked(value)).toBe(value);
});

test("cycles and long chains are copied", () => {
  const last = { cells: new Uint8Array(1) };
  let chain = last;
  for (let i = 0; i < 20_000; i++) chain = { next: chain };
  last.next = chain;
  const copy = forked(chain, box, { safety: "unsafe" });
  let link = copy;
  for (let i = 0; i < 20_000; i++) link = link.next;
  expect([link.cells === last.cells, link.next === copy]).toEqual([false, true]);
});

test("a class with private fields goes through copy or codec, and with neither stays whole", () => {
  const copy = (secret) => new Secret(secret.bump(0));
  const codec = { encode: (secret) => secret.bump(0), decode: (n) => new Secret(n) };
  for (const options of [{ copy }, { codec }]) {
    const into = sd("box", typed(), options);
    const machine = model([
      node({ name: "n", requires: [], estimates: [into], logic: () => ({ box: new Secret() }) }),
    ]).start();
    machine.tick();
    const fork = machine.fork();
    expect([machine.get(into).bump(), fork.get(into).bump()]).toEqual([1, 1]);
  }
  expect(forked(new Secret()).bump()).toBe(1);
});

test("a fork has its own fallbacks", () => {
  const logic = ({ box }) => ({ box: box.fill(box[0] + 1) });
  const bump = node({ name: "bump", requires: [box.past(1, V(new Uint8Array(1)))], estimates: [box], logic });
  const machine = model([bump]).start();
  const all = [machine, machine.fork(), machine.fork().fork()];
  for (const each of all) each.tick();
  expect(all.map((each) => each.get(box)[0])).toEqual([1, 1, 1]);
});
