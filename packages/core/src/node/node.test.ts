import { dynamicModel, input, node, output, Rs, Rsh, sd, typed, V } from "sd-logic";
import { describe, expect, test } from "vitest";
import { count, follow, trace, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const returning = (result, estimates = [x]) => node({ name: "n", requires: [], estimates, logic: () => result });

test("a node executes alone and gives only its estimates", () => {
  const sum = writer(y, [x, y.past(1, V(0))], ({ x, y }) => x + y);
  const rsh = Rsh.create({ minDefaultLength: 2 }).use(Rs.empty.set(y, 5)).addState(Rs.empty.set(x, 2));
  expect(String(sum.execute(rsh))).toBe("{y: 7}");
  expect(Object.fromEntries(sum.dependencies())).toEqual({ x: 0, y: 1 });
});

test("an estimate may be returned under another key", () => {
  expect(trace([returning({ out: 3 }, [x.as("out")])], x, 1)).toEqual([3]);
});

describe.each([
  ["in a model", (one, options) => dynamicModel([one], options).start().tick()],
  ["alone", (one, options) => one.execute(Rsh.create(), options)],
])("a result %s", (_, run) => {
  test.each([
    [{}, "Missing_sd", "x"],
    [undefined, "Missing_sd", "x"],
    [null, "Missing_sd", "x"],
    [5, "Missing_sd", "x"],
    [{ y: 1 }, "Missing_sd", "x"],
    [{ x: 1, y: undefined }, "Extra_sd", "y"],
    [{ x: undefined }, "Invalid_value", "x"],
  ])("of %j is %s", (result, code, name) => {
    expect(() => run(returning(result))).toThrow(refusal(code, `"${name}"`, { node: "n", sd: name, tick: 0 }));
  });

  test("that is a promise is Async_logic, and its rejection is handled", () => {
    expect(() => run(returning(Promise.reject(new Error("late")), []))).toThrow(
      refusal("Async_logic", "n returns a promise"),
    );
  });

  test("with no estimates may be nothing, but not null or more", () => {
    for (const result of [undefined, {}]) expect(() => run(returning(result, []))).not.toThrow();
    expect(() => run(returning(null, []))).toThrow(refusal("Invalid_value", "returns null"));
    expect(() => run(returning({ x: 1 }, []))).toThrow(refusal("Extra_sd"));
  });

  test("is only warned of under warnings, and not checked under unsafe", () => {
    const codes = [];
    for (const safety of ["warnings", "unsafe"])
      run(returning({ y: 1 }), { safety, onWarning: ({ code }) => codes.push(code) });
    expect(codes).toEqual(["Missing_sd", "Extra_sd"]);
  });

  test.each([new RangeError("bad"), "bad", undefined])("that throws %s is Node_failed", (cause) => {
    const failing = writer(x, [], () => {
      throw cause;
    });
    expect(() => run(failing)).toThrow(refusal("Node_failed", "set x threw on tick 0", cause ? { cause } : {}));
  });
});

describe("under safe, no node can rewrite the past", () => {
  const path = sd("path", typed());
  const extend = writer(path, [path.past(1, V({ points: [] }))], ({ path }) => {
    path.points.push(1);
    return path;
  });

  test("nor a default", () => {
    expect(() => trace([extend], path, 1)).toThrow(refusal("Node_failed", "not extensible"));
  });

  test("plain values are frozen at any depth, through cycles and frozen parents", () => {
    const inner = { list: [{}], bytes: new Uint8Array(1), date: new Date(0) };
    inner.self = inner;
    trace([writer(path, [], () => Object.freeze({ inner }))], path, 1);
    expect([inner, inner.list, inner.list[0], inner.bytes, inner.date].map(Object.isFrozen)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });
});

test("an input reads and an output writes once a tick, and what write returns is ignored", () => {
  const source = [4, 5];
  const written = [];
  const machine = dynamicModel([
    count,
    input({ name: "in", requires: [x], estimates: [y], read: ({ x }) => ({ y: x + source.shift() }) }),
    output({ name: "out", requires: [y], write: ({ y }) => written.push(y) }),
  ]).start();
  expect(follow(machine, y, 2)).toEqual([14, 16]);
  expect(written).toEqual([14, 16]);
});

test.each([
  [{ name: "" }, "Invalid_argument", "name"],
  [{ requires: undefined }, "Invalid_argument", "n's requires must be an array"],
  [{ requires: [x, undefined] }, "Invalid_argument", "n's requires[1]"],
  [{ requires: [x, x] }, "Duplicate_key", '"x"'],
  [{ estimates: ["x"] }, "Invalid_argument", "n's estimates[0] must be a dimension"],
  [{ estimates: [x.past(1, V(0))] }, "Invalid_argument", "n's estimates[0]"],
  [{ estimates: [x, x] }, "Overwriting_sd_estimate", '"x"'],
  [{ logic: {} }, "Invalid_argument", "n's logic must be a function"],
  [{ estimate: [] }, "Invalid_argument", '"estimate"'],
])("a bad declaration (%#) is refused", (change, code, text) => {
  expect(() => node({ name: "n", requires: [], estimates: [], logic() {}, ...change })).toThrow(refusal(code, text));
});
