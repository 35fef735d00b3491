import { clock, fullRsh, input, model, node, sd } from "sd-logic";
import { always, below, rule } from "sd-logic/verify";
import { expect, test } from "vitest";
import { recorded } from "./support.js";

const speed = sd("speed", Number);
const sense = input({
  name: "sense",
  requires: [clock],
  estimates: [speed],
  read: ({ clock: { tick } }) => ({ speed: { 9: 7, 14: -1 }[tick] ?? 1 }),
});
const run = (other) => recorded(model([sense, other], { periodMs: 10 }).start(), 24);
const slow = (ms) => rule({ name: "slow", holds: always(below(speed, 5), [0, ms]), enforce: false });

test("a margin is explained by the whole window, or by its ends and extremes", async () => {
  const [short, long] = [await run(slow(20)), await run(slow(200))];
  expect(
    (await short.text("slow/margin", 1)) + (await short.text("slow/margin", 10)) + (await long.text("slow/margin", 23)),
  ).toMatchInlineSnapshot(`
    "
    slow/margin@1 = Infinity  from slow, which has not yet run for as long as it looks ahead

    slow/margin@10 = -2  from slow, over ticks 8 to 10
    ├─ speed@8 = 1  from the input sense
    ├─ speed@9 = 7  from the input sense
    └─ speed@10 = 1  from the input sense

    slow/margin@23 = -2  from slow, over ticks 3 to 23, whose ends and extremes are listed
    ├─ speed@3 = 1  from the input sense
    ├─ speed@9 = 7  from the input sense
    ├─ speed@14 = -1  from the input sense
    └─ speed@23 = 1  from the input sense
    "
  `);
});

test("a node that may read anything is not shown as if it read nothing", async () => {
  const logic = ({ rsh }) => ({ copy: rsh.findPast(0, speed) });
  const { text } = await run(node({ name: "peek", requires: [fullRsh()], estimates: [sd("copy", Number)], logic }));
  expect(await text("copy", 9)).toBe("\ncopy@9 = 7  from peek, which may also read any other value, through fullRsh\n");
});
