// The compiler, `check`, the language server, the generated checker and the run time judge the same random programs.
// SD_LOGIC_SEED and SD_LOGIC_MODELS try others, and more.
import { checkNodes } from "sd-logic";
import { beforeAll, describe, expect, test } from "vitest";
import { parseErrors, sentenceOf } from "../../../test/support/compile.js";
import { cliIn } from "../../../test/support/in-process.js";
import { Client, uriOf } from "../../lsp/src/client.js";
import { BEHAVIOUR_PRELUDE, randomBehaviours } from "./random-behaviours.js";
import { PRELUDE, randomModels } from "./random-models.js";
import { generateIn, leanProject, load } from "./support.js";

const [SEED, COUNT] = [Number(process.env.SD_LOGIC_SEED ?? 1), Number(process.env.SD_LOGIC_MODELS ?? 80)];
const models = randomModels(SEED, COUNT);

/** Each node stands on a line of its own, so that a diagnostic's line names the model and the node. */
const lines = models.flatMap(({ ids }, model) => [
  { text: "model([", model },
  ...ids.map((id, at) => ({ text: `nodes.${id},`, model, at })),
  { text: "]);", model },
]);

/** The compiler's errors, which must all be the library's sentences, in the one file `name`. */
function compilerErrors(project, name) {
  const { stdout } = project.tsc("7", "--noErrorTruncation", "--pretty", "false");
  return parseErrors(stdout).map(({ file, line, text }) => {
    expect(file, text).toBe(name);
    return { line, message: sentenceOf(text) ?? expect.fail(text) };
  });
}

/** What `sd-logic check` says of a file, once the language server is seen to say the same. */
async function editorErrors(project, name) {
  const checked = JSON.parse((await cliIn(project, "check", name, "--json")).stdout);
  const client = new Client([project.bin, "lsp"], project.dir);
  try {
    await client.initialize();
    for (const file of new Set([name, ...checked.map(({ file }) => file)])) {
      const served = await client.diagnose("open", uriOf(project.path(file)), project.read(file));
      expect(served.map(({ range, message }) => [range.start.line + 1, message])).toEqual(
        checked.flatMap((problem) => (problem.file === file ? [[problem.line, problem.message]] : [])),
      );
    }
  } finally {
    await client.stop();
  }
  return checked.filter(({ severity }) => !severity);
}

const bare = (problems) => problems.map(({ code, node, sd, message }) => ({ code, node, sd, message }));
const sorted = (problems) => bare(problems).sort((a, b) => (a.message < b.message ? -1 : 1));
const isInner = ({ message }) => /\w\/\w|It comes from|only because/.test(message);
const isConflict = ({ code }) => code === "Conflicting_sd_type";

let cases = [];

beforeAll(async () => {
  const project = leanProject({
    "nodes.ts": PRELUDE + models.map(({ source }) => source).join("\n"),
    "models.ts": `import { model } from "sd-logic"; import * as nodes from "./nodes.js";\n${lines.map(({ text }) => text).join("\n")}`,
  });
  const [compiler, editor] = [compilerErrors(project, "models.ts"), await editorErrors(project, "models.ts")];
  expect(generateIn(project, "nodes.ts", "checker.mjs").warnings).toEqual([]);
  const [{ check }, exported] = await Promise.all([load(project, "checker.mjs"), load(project, "nodes.ts")]);
  cases = models.map((model, m) => {
    const nodes = model.ids.map((id) => exported[id]);
    const about = `${model.source}\nmodel([${model.ids}])`;
    const within = (errors) => errors.filter(({ line }) => lines[line - 2].model === m);
    const nameAt = (line) => model.names[lines[line - 2].at];
    return {
      ...model,
      about,
      compiler: within(compiler).map(({ line, message }) => ({ node: nameAt(line), message })),
      editor: editor.filter(({ node }) => model.names.includes(node)),
      nameAt,
      byObject: check(nodes),
      byName: check(model.names),
      runTime: checkNodes(nodes),
    };
  });
});

test("the compiler refuses just the models that the generated checker refuses, with one of its problems", () => {
  for (const { compiler, byObject, about } of cases) {
    expect(compiler.length, about).toBe(Math.min(byObject.length, 1));
    // Of several inner nodes with one fault, the compiler may name another than the rest do.
    for (const { node, message } of compiler) {
      const isSame = (other) =>
        other.node === node &&
        (isInner(other) ? message.startsWith(other.code) && message.includes(other.sd) : other.message === message);
      expect(byObject.some(isSame), `${message}\n${about}`).toBe(true);
    }
  }
});

test("the generated checker says all that checkNodes says, and more only of types that the run time cannot see", () => {
  for (const { isTyped, byObject, runTime, about } of cases) {
    const isSeen = (problem) =>
      !isTyped || !isConflict(problem) || runTime.some(({ message }) => message === problem.message);
    expect(bare(byObject.filter(isSeen)), about).toEqual(runTime);
  }
});

test("check and the language server say what the generated checker says, and once for each mistake", () => {
  for (const { editor, byObject, nameAt, about } of cases) {
    for (const problem of editor) {
      expect(bare(byObject), about).toContainEqual({ ...bare([problem])[0], sd: problem.sd ?? undefined });
      const isPlacedWithin = isInner(problem) || problem.related.some(({ message }) => message.endsWith("listed here"));
      if (!isPlacedWithin) expect([problem.file, nameAt(problem.line)], about).toEqual(["models.ts", problem.node]);
    }
    const isOfMistake = (problem, { code, sd }) =>
      problem.code === code && [problem, ...problem.related].some(({ message }) => message.includes(`"${sd}"`));
    for (const wanted of byObject) {
      const isTold = (problem) =>
        problem.message === wanted.message || (isInner(problem) && isOfMistake(problem, wanted));
      expect(editor.some(isTold), `${wanted.message}\n${about}`).toBe(true);
    }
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
  for (const part of [
    "sound",
    "Move",
    "in a cycle",
    "Never_written",
    "Overwriting",
    "Conflicting",
    "Conditional",
    "Duplicate_node",
  ]) {
    expect(verdicts.filter((verdict) => verdict.includes(part)).length, part).toBeGreaterThan(1);
  }
  expect(cases.some(({ byObject, runTime }) => byObject.length > runTime.length)).toBe(true);
});

describe("the faults within behaviours", () => {
  const behaviours = randomBehaviours(SEED, Math.ceil(COUNT / 2));
  const source = BEHAVIOUR_PRELUDE + behaviours.map(({ source }) => source).join("\n");
  let verdicts = [];

  beforeAll(async () => {
    // A faulty one throws as it is made, so the run time gets each in a function of its own.
    const makers = behaviours.map(({ source }) => `() => { ${source.replace("export ", "")} }`);
    const project = leanProject({ "made.ts": source, "makers.mjs": `${BEHAVIOUR_PRELUDE}export default [${makers}];` });
    const [compiler, editor] = [compilerErrors(project, "made.ts"), await editorErrors(project, "made.ts")];
    expect(generateIn(project, "made.ts", "checker.mjs").warnings).toEqual([]);
    const [{ check }, made] = await Promise.all([load(project, "checker.mjs"), load(project, "makers.mjs")]);
    let end = BEHAVIOUR_PRELUDE.split("\n").length;
    verdicts = behaviours.map(({ name, source }, b) => {
      const [start, own] = [end, source.split("\n")];
      end += own.length;
      const within = (errors) => errors.filter(({ line }) => start <= line && line < start + own.length);
      const guilty = own.flatMap((text, at) => (text.includes("/* guilty */") ? start + at : []));
      let thrown = [];
      try {
        made.default[b]();
      } catch (error) {
        thrown = [{ code: error.code, node: error.node, sd: error.sd, message: error.message }];
      }
      // Alone, it lacks what it reads from outside.
      const generated = check([name]).filter(({ code }) => code !== "Never_written_req");
      return { source, guilty, thrown, generated, compiler: within(compiler), editor: within(editor) };
    });
  });

  test("all say what the run time throws, on the guilty state, step or node", () => {
    for (const { source, guilty, thrown, compiler, editor, generated } of verdicts) {
      expect(thrown.length, source).toBe(guilty.length);
      // A fault of a node within a member is placed on that node, which the compiler does not know.
      const placed = thrown.map((one) => (isInner(one) ? {} : { line: guilty[0], message: one.message }));
      expect(compiler, source).toMatchObject(
        thrown.map((one, at) => ({ line: guilty[0], message: expect.stringContaining(one.code), ...placed[at] })),
      );
      for (const said of [editor, generated]) {
        expect(said, source).toMatchObject(placed);
        expect(bare(said.map((problem) => ({ ...problem, sd: problem.sd ?? undefined }))), source).toEqual(thrown);
      }
    }
  });

  test("they reach every verdict", () => {
    const codes = new Set(verdicts.map(({ thrown }) => thrown[0]?.code ?? "sound"));
    expect([...codes].sort()).toEqual([
      "Conditional_sd_req",
      "Endless_step",
      "Invalid_argument",
      "Overwriting_sd_estimate",
      "Premature_sd_req",
      "Unhandled_failure",
      "Unknown_state",
      "Unreachable_state",
      "sound",
    ]);
  });
});
