// The compiler, the generated checker and checkNodes judge the same random models.
// SD_LOGIC_SEED and SD_LOGIC_MODELS try others, and more.
import { checkNodes } from "sd-logic";
import { beforeAll, expect, test } from "vitest";
import { PRELUDE, randomModels } from "./random-models.js";
import { generateIn, leanProject, load } from "./support.js";

const models = randomModels(Number(process.env.SD_LOGIC_SEED ?? 1), Number(process.env.SD_LOGIC_MODELS ?? 80));

/** Each node stands on a line of its own, so that a diagnostic's line names the model and the node. */
const lines = models.flatMap(({ ids }, model) => [
  { text: "model([", model },
  ...ids.map((id, at) => ({ text: `nodes.${id},`, model, at })),
  { text: "]);", model },
]);

function compilerVerdicts(project) {
  const verdicts = models.map(() => []);
  const { stdout } = project.tsc("7", "--noErrorTruncation", "--pretty", "false");
  for (const diagnostic of stdout.split("\n").filter((line) => /^\S/.test(line))) {
    const [, line, sentence] =
      /^models\.ts\((\d+),.* type '("[A-Z].*")'\.$/.exec(diagnostic) ?? expect.fail(diagnostic);
    const { model, at } = lines[line - 2];
    verdicts[model].push({ node: models[model].names[at], message: JSON.parse(sentence) });
  }
  return verdicts;
}

const bare = (problems) => problems.map(({ code, node, sd, message }) => ({ code, node, sd, message }));
const sorted = (problems) => bare(problems).sort((a, b) => (a.message < b.message ? -1 : 1));
const isConflict = ({ code }) => code === "Conflicting_sd_type";

let cases = [];

beforeAll(async () => {
  const project = leanProject({
    "nodes.ts": PRELUDE + models.map(({ source }) => source).join("\n"),
    "models.ts": `import { model } from "sd-logic"; import * as nodes from "./nodes.js";\n${lines.map(({ text }) => text).join("\n")}`,
  });
  const compiler = compilerVerdicts(project);
  expect(generateIn(project, "nodes.ts", "checker.mjs").warnings).toEqual([]);
  const [{ check }, exported] = await Promise.all([load(project, "checker.mjs"), load(project, "nodes.ts")]);
  cases = models.map((model, m) => {
    const nodes = model.ids.map((id) => exported[id]);
    const about = `${model.source}\nmodel([${model.ids}])`;
    return {
      ...model,
      about,
      compiler: compiler[m],
      byObject: check(nodes),
      byName: check(model.names),
      runTime: checkNodes(nodes),
    };
  });
});

test("the compiler refuses just the models that the generated checker refuses, with one of its problems", () => {
  for (const { compiler, byObject, about } of cases) {
    expect(compiler.length, about).toBe(Math.min(byObject.length, 1));
    for (const problem of compiler) expect(byObject, about).toContainEqual(expect.objectContaining(problem));
  }
});

test("the generated checker says all that checkNodes says, and more only of types that the run time cannot see", () => {
  for (const { isTyped, byObject, runTime, about } of cases) {
    const isSeen = (problem) =>
      !isTyped || !isConflict(problem) || runTime.some(({ message }) => message === problem.message);
    expect(bare(byObject.filter(isSeen)), about).toEqual(runTime);
  }
});

test("names get the verdict of node objects, unless a name could mean either of two nodes", () => {
  for (const { hasNamesakes, byName, byObject, about } of cases) {
    if (hasNamesakes)
      expect(
        byName.map(({ code }) => code),
        about,
      ).toContain("Ambiguous_node");
    else expect(sorted(byName), about).toEqual(sorted(byObject));
  }
});

test("the models reach every verdict", () => {
  const verdicts = cases.map(({ compiler }) => compiler[0]?.message ?? "sound");
  for (const part of ["sound", "Move", "in a cycle", "Never_written", "Overwriting", "Conflicting", "Duplicate_node"]) {
    expect(verdicts.filter((verdict) => verdict.includes(part)).length, part).toBeGreaterThan(1);
  }
  expect(cases.some(({ byObject, runTime }) => byObject.length > runTime.length)).toBe(true);
});
