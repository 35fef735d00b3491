import {
  checkNodes,
  choose,
  clock,
  dynamicModel,
  every,
  instance,
  lang,
  node,
  Op,
  output,
  Rs,
  Rsh,
  random,
  sd,
  state,
  subsystem,
  V,
} from "sd-logic";
import { describe, expect, test } from "vitest";
import { count, follow, trace, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const sum = sd("sum", Number);
const add = writer(sum, [x, sum.past(1, V(0))], ({ x, sum }) => sum + x);
const halve = writer(y, [sum], ({ sum }) => sum / 2);
const group = subsystem({ name: "group", nodes: [add, halve] });

describe("subsystem", () => {
  test("runs as its nodes do, in a model or alone", () => {
    expect(trace([count, group], y, 3)).toEqual(trace([count, add, halve], y, 3));
    expect(String(group.execute(Rsh.create().use(Rs.empty.set(x, 4))))).toBe("{sum: 4, y: 2}");
  });

  test("is checked inside, and shows what it needs from outside", () => {
    expect(() => subsystem({ name: "s", nodes: [halve, add] })).toThrow(refusal("Premature_sd_req"));
    expect(checkNodes([group, count])).toMatchObject([{ code: "Premature_sd_req", node: "group", sd: "x" }]);
  });

  test("names a failing member in full", () => {
    const outer = subsystem({
      name: "outer",
      nodes: [subsystem({ name: "inner", nodes: [writer(x, [], () => "no")] })],
    });
    expect(() => trace([outer], x, 1)).toThrow(refusal("Invalid_value", "", { node: "outer/inner/set x" }));
  });
});

describe("instance", () => {
  test("each copy has its own state, under a prefix or rebound", () => {
    const [one, out] = [sd("one", Number), sd("out", Number)];
    const machine = dynamicModel([
      count,
      writer(one, [], () => 1),
      instance(group, { prefix: "a/", bind: { x } }),
      instance(group, { prefix: "b/", bind: { x: one, y: out } }),
    ]).start();
    expect(follow(machine, out, 2)).toEqual([0.5, 1]);
    expect(String(machine.history().currState())).toBe("{x: 11, one: 1, a/sum: 21, a/y: 10.5, b/sum: 2, out: 1}");
  });

  test("copies nest, and logic still sees its own names", () => {
    const reader = writer(y, [state([x])], ({ state }) => state.findExn(x));
    const nested = instance(instance(reader, { prefix: "in/" }), { prefix: "out/", bind: { "in/x": x } });
    expect(trace([count, nested], sd("out/in/y", Number), 1)).toEqual([10]);
  });

  test("each copy has its own random stream", () => {
    const noise = writer(x, [random], ({ random }) => random.next());
    const machine = dynamicModel([instance(noise, { prefix: "a/" }), instance(noise, { prefix: "b/" })]).start();
    expect(follow(machine, sd("a/x", Number), 1)).not.toEqual([machine.get(sd("b/x", Number))]);
  });

  test.each([
    [{ speed: x }, "Invalid_argument", 'no dimension "speed"'],
    [{ x: "y" }, "Invalid_argument", "a dimension"],
    [{ x: sd("on", Boolean) }, "Conflicting_sd_type", '"x"'],
    [{ sum: y }, "Overwriting_sd_estimate", '"y"'],
  ])("a bad binding (%#) is refused", (bind, code, text) => {
    expect(() => instance(group, { bind })).toThrow(refusal(code, text));
  });
});

describe("every", () => {
  test("runs on the first tick, holds in between, and reads the past in its own runs", () => {
    expect(trace([count, every(3, add)], sum, 7)).toEqual([10, 10, 10, 23, 23, 23, 39]);
    expect(
      trace(
        [
          count,
          every(
            3,
            writer(y, [x.past(1, V(0))], ({ x }) => x),
          ),
        ],
        y,
        7,
      ),
    ).toEqual([0, 0, 0, 10, 10, 10, 13]);
  });

  test.each([1, 2, 3, 6])("an integrator at a rate of %i keeps time", (n) => {
    const elapsed = writer(y, [y.past(1, Op), clock], ({ y, clock }) => (y === undefined ? 0 : y + clock.dtMs));
    expect(trace([every(n, elapsed)], y, 13, { periodMs: 5 }).at(-1)).toBe(60);
  });

  test("rates multiply, and the clock counts the node's own runs", () => {
    const clocks = [];
    const probe = output({ name: "probe", requires: [clock], write: ({ clock }) => clocks.push(clock) });
    trace([count, every(2, subsystem({ name: "s", nodes: [every(3, probe)] }))], x, 7, { periodMs: 5 });
    expect(clocks).toEqual([
      { tick: 0, timeMs: 0, dtMs: 30 },
      { tick: 1, timeMs: 30, dtMs: 30 },
    ]);
  });

  test.each([0, -1, 1.5, Number.NaN])("a rate of %d is refused", (n) => {
    expect(() => every(n, add)).toThrow(refusal("Invalid_argument", "rate"));
  });
});

describe("choose", () => {
  const by = lang({ requires: [x], logic: ({ x }) => (x % 4 < 2 ? "rest" : "add") });
  const rest = node({ name: "rest", requires: [sum.past(1, V(0))], estimates: [sum], logic: ({ sum }) => ({ sum }) });

  test("runs only the chosen case, which sees what the other estimated before", () => {
    expect(trace([count, choose({ name: "mode", by, cases: { add, rest } })], sum, 5)).toEqual([10, 21, 21, 21, 35]);
  });

  test("works within a rate, with a rate within it, and twice", () => {
    const mode = choose({ name: "mode", by, cases: { add, rest } });
    expect(trace([count, every(2, mode)], sum, 5)).toEqual([10, 10, 10, 10, 24]);
    expect(trace([count, choose({ name: "m", by, cases: { add: every(4, add), rest } })], sum, 6)).toEqual([
      10, 10, 10, 10, 24, 24,
    ]);
    const other = [writer(y, [], () => 0), instance(mode, { prefix: "b/", bind: { x: y } })];
    expect(trace([count, mode, ...other], sd("b/sum", Number), 2)).toEqual([0, 0]);
  });

  test("a value with no case fails the tick", () => {
    const nodes = [count, choose({ name: "mode", by, cases: { add } })];
    expect(() => trace(nodes, sum, 3)).toThrow(refusal("Missing_case", '"rest"', { node: "mode", tick: 2 }));
  });

  test("cases must estimate the same", () => {
    expect(() => choose({ name: "mode", by, cases: { add: group, rest } })).toThrow(
      refusal("Unequal_estimates", '"y"'),
    );
  });
});
