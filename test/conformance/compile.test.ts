// Each case, written out as source, compiles if it is sound and otherwise fails with its code.
import { checkNodes } from "sd-logic";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, sentenceOf, singleQuoted } from "../support/compile.js";
import { COMPILERS } from "../support/project.js";
import { nodeOf } from "./build.js";
import { cases } from "./cases.js";

function requirementSource({ kind, sd, sds, ago, value }) {
  if (kind === "statePast") return `statePast([${sds}], ${ago})`;
  if (kind === "now") return sd;
  if (kind === "history") return `${sd}.history(${ago})`;
  return `${sd}.past(${ago}, ${{ v: `V(${value})`, safeLast: `SafeLast(${value})`, last: "Last", unsafe: "Unsafe" }[kind]})`;
}

const nodeSource = ({ name, requires, estimates, returns = estimates }, at) =>
  `const node${at} = node({ name: "${name}", estimates: [${estimates}], ` +
  `requires: [${requires.map((entry, i) => `${requirementSource(entry)}.as("r${i}")`)}], ` +
  `logic: (args) => ({ ${returns.map((key) => `${key}: Object.keys(args).length`)} }) });`;

/** Line 3 + i declares node i. The list then has a line for each node, and the bare type comes last. */
function sourceOf({ nodes }) {
  const names = nodes.flatMap(({ requires, estimates }) => [
    ...estimates,
    ...requires.flatMap(({ sd, sds }) => sds ?? sd),
  ]);
  return [
    'import { Last, model, type Model, node, SafeLast, sd, statePast, Unsafe, V } from "sd-logic";',
    [...new Set(names)].map((name) => `const ${name} = sd("${name}", Number);`).join(" "),
    ...nodes.map(nodeSource),
    `model([${nodes.map((_, at) => `node${at}`).join(",\n")}]);`,
    `type Bare = Model<[${nodes.map((_, at) => `typeof node${at}`)}]>;`,
  ].join("\n");
}

const files = Object.fromEntries(cases.map((entry) => [`${entry.id}.ts`, sourceOf(entry)]));

describe.each(Object.keys(COMPILERS))("TypeScript %s", (version) => {
  let all = [];
  beforeAll(() => {
    all = compile(files, version);
  });

  test.each(cases)("case $id", ({ id, nodes, expect: { rejected, fails } }) => {
    const errors = all.filter(({ file }) => file === `${id}.ts`);
    if (rejected) {
      const [inList, inType] = errors;
      const guilty = nodes[inList.line - 3 - nodes.length];
      const said = checkNodes(nodes.map(nodeOf)).find(({ message }) => sentenceOf(inList.text) === message);
      expect(rejected).toContainEqual({ code: said?.code, node: guilty.name, sd: said?.sd });
      expect(inType.text).toContain(singleQuoted(said.message));
      expect(errors).toHaveLength(2);
    } else if (fails && fails.code !== "Sd_not_found") {
      expect(errors[0].line).toBe(3 + nodes.findIndex(({ name }) => name === fails.node));
      expect(sentenceOf(errors[0].text)).toMatch(new RegExp(`${fails.code}: ${fails.node} \\w+ "${fails.sd}"`));
      expect(errors).toHaveLength(1);
    } else expect(errors).toEqual([]);
  });
});
