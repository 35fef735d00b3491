import { expect, test } from "vitest";
import { input, lang, model, node, sd, task } from "../index.js";
import { reasonOf } from "./reason.js";

const refused = new AggregateError([new Error("refused ::1"), new Error("refused 127.0.0.1")]);
const circle = new Error();
circle.cause = circle;

test.each([
  [new Error("own", { cause: refused }), "own"],
  [refused, "refused ::1; refused 127.0.0.1"],
  [new Error("", { cause: { type: "error", error: refused } }), "refused ::1; refused 127.0.0.1"],
  [Object.assign(new AggregateError([]), { code: "ETIMEDOUT" }), "AggregateError ETIMEDOUT"],
  [new RangeError(), "RangeError"],
  [new Event("error"), "error"],
  [{ message: "from another realm" }, "from another realm"],
  [{ code: 5 }, "5"],
  [circle, "an object"],
  [undefined, "undefined"],
])("the reason of %o is %j", (thrown, reason) => expect(reasonOf(thrown)).toBe(reason));

test("a node, a hook and a task all tell it", async () => {
  const fail = () => {
    throw refused;
  };
  const run = (only) => model([only]).run({ ticks: 2 });
  await expect(run(node({ name: "n", requires: [], estimates: [], logic: fail }))).rejects.toThrow("0: refused ::1");
  await expect(run(input({ name: "n", estimates: [], read() {}, start: fail }))).rejects.toThrow("threw: refused ::1");
  const when = lang({ requires: [], logic: () => true });
  const machine = await run(task({ name: "n", when, output: sd("y", Number), initial: 0, work: fail }));
  expect(machine.get(sd("n/error", String))).toMatch(/^refused ::1/);
});
