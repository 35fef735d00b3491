// A rule that noise keeps busy, with a window of `ticks`.
import type { Contestant } from "../race.js";
import { whole } from "../report.js";
import { modelContestant } from "./library.js";

export function windowedRule(ticks: number): Contestant {
  const source = `import { model, node, random, sd } from "sd-logic";
import { above, below, eventually, implies, rule } from "sd-logic/verify";
const x = sd("x", Number);
const noise = node({ name: "noise", requires: [random], estimates: [x], logic: ({ random }) => ({ x: random.next() }) });
const holds = implies(above(x, 0.9), eventually(below(x, 0.1), [0, ${ticks}]));
export default model([noise, rule({ name: "calms", holds, enforce: false })], { periodMs: 1 });`;
  return modelContestant(`${whole(ticks)} ticks`, source, ["x"], {});
}
