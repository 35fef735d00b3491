import { checkNodes, dynamicModel } from "sd-logic";
import { describe, expect, test } from "vitest";
import { dimension, nodeOf } from "./build.js";
import { cases } from "./cases.js";

const having = (outcome) => cases.filter((entry) => outcome in entry.expect);
const sorted = (problems) => problems.map(({ code, node, sd }) => `${code} ${node} ${sd}`).sort();

test("every case has an outcome that is tested", () => {
  expect(having("trace").length + having("rejected").length + having("fails").length).toBe(200);
});

describe.each(["safe", "warnings", "unsafe"])("under %s", (safety) => {
  test.each(having("trace"))("case $id gives its trace", ({ nodes, expect: { trace } }) => {
    const machine = dynamicModel(nodes.map(nodeOf), { safety, onWarning: expect.unreachable }).start();
    const actual = trace.map((state) => {
      machine.tick();
      return Object.fromEntries(Object.keys(state).map((name) => [name, machine.get(dimension(name))]));
    });
    expect(actual).toEqual(trace);
  });
});

test.each(having("rejected"))("case $id is rejected", ({ nodes, expect: { rejected } }) => {
  const list = nodes.map(nodeOf);
  const problems = checkNodes(list);
  expect(sorted(problems)).toEqual(sorted(rejected));
  expect(() => dynamicModel(list)).toThrow(expect.objectContaining({ code: problems[0].code, problems }));
});

test.each(having("fails"))("case $id fails", ({ nodes, ticks, expect: { fails } }) => {
  const machine = dynamicModel(nodes.map(nodeOf)).start();
  expect(() => {
    while (machine.ticks < ticks) machine.tick();
  }).toThrow(expect.objectContaining(fails));
});
