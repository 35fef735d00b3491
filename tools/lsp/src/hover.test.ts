import { describeNodeAt, tokenAt } from "@sd-logic/analysis/check";
import { expect, test } from "vitest";
import { TUTORIAL } from "../../../test/editor/samples.js";
import { warmProject } from "../../analysis/test/warm-project.js";
import { nodeHover } from "./hover.js";

const HEAD = `import { every, firstOf, forEach, instance, instances, node, param, retry, sd, sequence, states, subsystem, typed } from "sd-logic";
import { above, eventually, rule } from "sd-logic/verify";
import { lightOn, v, x } from "./dimensions.js";
import { light, updateV, updateX } from "./nodes.js";
const pick = sequence({ name: "pick", steps: [{ name: "reach", run: updateV, until: lightOn, timeoutMs: param("patience", 50) }] });
const fruits = sd("fruits", typed<{ id: string }[]>()), fruit = sd("fruit", typed<{ id: string }>());
`;

const { hold } = warmProject();

/** The lines of the hover at the `|` in `code`. */
function hover(code, isMarkdown = false) {
  const text = HEAD + code;
  const { "main.ts": file } = hold({ ...TUTORIAL, "main.ts": text.replace("|", "") });
  const facts = describeNodeAt(tokenAt(file, text.indexOf("|")));
  return facts && nodeHover(facts, isMarkdown).split(/\n+(?:- )?/);
}

test.each([
  ["upd|ateX", ["Node updateX", "Reads x (2 ticks back), v", "Estimates x"]],
  ["ev|ery(5, light)", ["Node light, every 5 ticks", "Reads x", "Estimates lightOn"]],
  [
    'const left| = instance(subsystem({ name: "s", nodes: [updateX, light] }), { prefix: "l.", bind: { v } })',
    ["Node l.s: subsystem", "Reads l.x (2 ticks back), v", "Estimates l.x, l.lightOn", "Runs updateX, light"],
  ],
  [
    "pi|ck",
    [
      "Node pick: sequence",
      "Reads lightOn",
      "Parameters: patience",
      "Estimates pick/step, pick/done, pick/failed",
      "On some ticks only: v",
      "Steps: reach",
      "Can succeed or fail",
    ],
  ],
  ['ru|le({ name: "r", holds: eventually(above(x, 1), [0, 10]) })', ["Node r: rule", "Reads x", "Estimates r/margin"]],
  [
    'insta|nces({ name: "all", of: fruits, key: "id", item: fruit, run: light, collect: lightOn, output: sd("lights", typed<boolean[]>()) })',
    ["Node all: instances", "Reads fruits, x", "Estimates lights", "Runs light"],
  ],
  ["light|On", undefined],
])("the hover of %s", (code, lines) => expect(hover(code)).toEqual(lines));

test.each([
  ['re|try({ name: "n", run: pick, attempts: 2 })', ["Runs pick", "Can succeed or fail"]],
  ['for|Each({ name: "n", of: fruits, item: fruit, run: pick })', ["Runs pick", "Can succeed or fail"]],
  [
    'first|Of({ name: "n", steps: [{ name: "try", run: pick }, { name: "skip", forMs: 1 }] })',
    ["Steps: try, skip", "Can succeed"],
  ],
])("the hover of %s ends with its parts and its ends", (code, lines) => expect(hover(code).slice(-2)).toEqual(lines));

test("a name stays text in Markdown", () => {
  expect(hover('no|de({ name: "`*a*\\n", requires: [], estimates: [], logic() {} })', true)).toEqual([
    "Node `` `*a*\\n ``",
  ]);
});
