import { expect, test } from "vitest";
import { Outage } from "./outage.js";

const down = Object.assign(new Error(""), { code: "ECONNREFUSED" });
const full = new Error("OOM command not allowed");

/** The second at which it gives up, if it does within five minutes. `on` gives what happens in each second. */
function givesUpAt(on) {
  let second = 0;
  const outage = new Outage(() => second * 1000);
  for (; second < 300; second++)
    for (const event of on(second)) {
      if (event === "beat") outage.worked();
      else if (outage.failed(event) !== undefined) return second;
    }
  return undefined;
}

test.each([
  ["a server that never comes", () => [down], 120],
  ["one that never works", () => [full], 8],
  ["one that stops working", (at) => [at < 10 ? "beat" : full], 40],
  ["one that takes heartbeats and nothing else", (at) => (at % 2 ? ["beat"] : [full, "beat"]), 30],
  [
    "a slow restart, with an error at each end",
    (at) => [at === 10 || at === 100 ? full : at > 10 && at < 100 ? down : "beat"],
    undefined,
  ],
  ["an error now and then", (at) => [at % 10 === 5 ? full : "beat"], undefined],
])("%s", (_, on, second) => expect(givesUpAt(on)).toBe(second));
