import {
  checkNodes,
  choose,
  every,
  instance,
  node,
  parallel,
  sd,
  sequence,
  states,
  subsystem,
  typed,
  V,
} from "sd-logic";
import { describe, expect, test } from "vitest";

const [x, y, z] = ["x", "y", "z"].map((name) => sd(name, Number));
const step = (name, requires, estimates = []) => node({ name, requires, estimates, logic: () => ({}) });
const group = (name, ...nodes) => subsystem({ name, nodes });
const said = (...nodes) => checkNodes(nodes).map(({ message }) => message);
const machine = (name, a, b, more = {}) =>
  states({
    name,
    output: sd(`${name} state`, typed()),
    initial: "a",
    states: { a: { run: a, exits: [{ afterMs: 10, to: "b" }] }, b: { run: b, ...more } },
  });
const local = (reader, holder, writer) =>
  `Conditional_sd_req: ${reader} requires "x", which ${holder} estimates on some ticks only. Give it a value for the rest in otherwise.${writer ? ` It comes from ${writer}.` : ""}`;
const before = x.past(1, V(0));

describe("a wiring error names the nodes within subsystems and behaviours", () => {
  test("a read that nothing supplies, or that comes too early", () => {
    const ctl = group("ctl", step("late", [before]), every(2, group("inner", step("now", [x]))));
    expect(said(ctl)[0]).toMatch(/^Never_written_req: ctl\/late requires "x"/);
    expect(said(ctl, group("sense", step("other", [], [y]), step("gps", [], [x])))).toEqual([
      'Premature_sd_req: ctl/inner/now requires "x" before sense/gps estimates it. Move sense up.',
    ]);
    expect(checkNodes([ctl])[0].node).toBe("ctl");
  });

  test("a copy's nodes go by the copy's name, and its dimensions by theirs", () => {
    const wheel = group("wheel", step("pid", [x, y], [z]));
    expect(said(instance(wheel, { prefix: "l.", bind: { x } }), step("gps", [], [x]))).toEqual([
      'Premature_sd_req: l.wheel/pid requires "x" before gps estimates it. Move gps up.',
      'Never_written_req: l.wheel/pid requires "l.y", which no node estimates. Add a node that estimates it.',
    ]);
  });

  test("two writers, and a reader of another type", () => {
    const sense = group("sense", step("gps", [], [x]));
    const pick = choose({ name: "pick", by: sd("x", Number), cases: { 1: step("one", [], [y]) } });
    expect(said(sense, pick, group("ctl", step("guess", [], [y])))).toEqual([
      'Overwriting_sd_estimate: ctl/guess estimates "y", which pick/one already estimates. Keep one, or use two dimensions.',
    ]);
    expect(said(sense, group("ctl", step("right", [x]), step("wrong", [sd("x", Boolean)])))[0]).toMatch(
      /^Conflicting_sd_type: ctl\/wrong requires "x" as another type than sense\/gps estimates/,
    );
  });

  test("a missing entry of otherwise is asked of the behaviour that can mend it", () => {
    const bump = step("bump", [before], [x]);
    const mission = machine("mission", bump, step("reader", [before]));
    const outer = sequence({ name: "day", steps: [{ name: "work", run: mission }] });
    expect(said(group("ctl", outer))).toEqual([
      local("ctl/day/work/mission/b/reader", "ctl/day/work/mission", "ctl/day/work/mission/a/bump"),
    ]);
    const both = parallel({ name: "both", ends: "all", nodes: [machine("mission", bump, undefined)] });
    expect(said(group("ctl", both), step("motor", [x]))).toEqual([
      local("motor", "ctl/both", "ctl/both/mission/a/bump"),
    ]);
    expect(said(both, step("motor", [x]))).toEqual([local("motor", "both")]);
  });

  test("an exit's read is its behaviour's, and a state's read of its own past is innocent", () => {
    const mission = machine("mission", step("bump", [before], [x]), undefined, {
      exits: [{ afterMs: before, to: "a" }],
    });
    expect(said(mission)).toEqual([local("mission", "mission", "mission/a/bump")]);
  });

  test("a cycle that only a border makes says so, and a real one lists its nodes", () => {
    const between = step("b", [x], [y]);
    expect(said(group("ctl", step("a", [], [x]), step("c", [y])), between)).toEqual([
      'Premature_sd_req: ctl/c requires "y" before b estimates it, in a cycle (ctl, b) that exists only because a subsystem runs as one. Split ctl, or move the rest of the cycle into it.',
    ]);
    const ctl = group("ctl", step("watch", [y]), step("a", [y], [z]), step("c", [z], [x]));
    expect(said(ctl, between)[0]).toMatch(
      /ctl\/a requires "y" in a cycle that no order can mend \(ctl\/a, ctl\/c, b\)/,
    );
  });

  test("of two subsystems in a cycle, the one whose split would do is named", () => {
    const chain = group("chain", step("p", [x], [z]), step("q", [z], [y]));
    expect(said(chain, group("ctl", step("a", [], [x]), step("c", [y])))[0]).toMatch(/ Split ctl, or /);
  });
});
