// Random behaviours as source, nested up to three deep. Each starts sound, and most then suffer one accident.
import fc from "fast-check";

export const BEHAVIOUR_PRELUDE = `import { every, firstOf, forEach, Hold, lang, node, param, parallel, retry, sd, sequence, states, task, V } from "sd-logic";
const go = sd("go", Boolean);
const wait = param("wait", 20);
const both = lang({ requires: [go, wait], logic: ({ go, wait }) => go && wait > 0 });
`;

const ACCIDENTS = [
  "misspelt",
  "initial",
  "unreachable",
  "endless",
  "neverDone",
  "early",
  "stranger",
  "rivals",
  "peek",
  "final",
  "unhandled",
  "neverFails",
  "needless",
  "neverTried",
];
const CONDITIONS = ["go", "both", "go.past(1, V(false))"];
const DURATIONS = ["50", "wait"];

/** Writes one behaviour. Each state, step and member has a line of its own, and the guilty one is marked. */
function write(id, numbers, accident) {
  const declarations = [];
  const pending = new Set([accident]);
  let [drawn, count] = [0, 0];
  const draw = (n) => numbers[drawn++ % numbers.length] % n;
  const pick = (list) => list[draw(list.length)];
  const fresh = (what) => `${id}_${what}${count++}`;
  /** Whether the accident happens here. */
  const strikes = (kind) => pending.delete(kind);
  const GUILTY = "/* guilty */";
  const flag = (name) => `sd("${name}", Boolean)`;
  const driver = (out, reads = "") =>
    `node({ name: "${fresh("n")}", requires: [${reads}], estimates: [${flag(out)}], logic: () => ({ ${out}: true }) })`;

  function named(text) {
    const name = fresh("v");
    declarations.push(`const ${name} = ${text};`);
    return name;
  }

  function leaf() {
    const out = fresh("d");
    const work = `task({ name: "${fresh("t")}", when: go, output: ${flag(out)}, initial: false, work: async () => true })`;
    return { text: named(draw(4) ? driver(out, pick(["", "wait", "go"])) : work), out, finishes: false, fails: false };
  }

  function inner(depth) {
    if (depth === 0 || draw(3) > 0) return leaf();
    const made = pick([machine, steps, together, fallback, tries, loop])(depth - 1);
    const text = draw(2) ? named(made.text) : made.text;
    return { ...made, text: draw(4) ? text : `every(2, ${text})` };
  }

  function otherwise({ out }) {
    if (strikes("stranger")) return `\notherwise: { nobody: false }, ${GUILTY}\n`;
    return pick(["", `otherwise: { ${out}: false },`, `otherwise: { ${out}: Hold(true) },`]);
  }

  function machine(depth) {
    const runs = Array.from({ length: 1 + draw(3) }, () => inner(depth));
    if (pending.has("unhandled")) runs.push(pick([tries, timed])(0));
    const final = pick(["true", "false", '"failed"']);
    const lines = runs.map((run, at) => {
      const to = at + 1 < runs.length ? `s${at + 1}` : "last";
      const tests = [
        `when: ${pick(CONDITIONS)}`,
        `afterMs: ${pick(DURATIONS)}`,
        ...(run.finishes ? ["done: true"] : []),
      ];
      const wrong =
        (strikes("misspelt") && 'when: go, to: "nowhere"') ||
        (!run.finishes && strikes("neverDone") && 'done: true, to: "s0"') ||
        (!run.fails && strikes("neverFails") && 'failed: true, to: "s0"') ||
        (run.fails && strikes("unhandled") && 'failed: true, when: go, to: "s0"') ||
        (strikes("early") && `when: ${flag(run.out)}, to: "s0"`);
      const more = wrong || (run.fails && `failed: true, to: "last", pause: ${draw(2) === 0}`);
      const handled = run.fails && wrong && !wrong.startsWith("failed") ? ', { failed: true, to: "s0" }' : "";
      const exits = `exits: [{ ${pick(tests)}, to: "${to}" }${more ? `, { ${more} }` : ""}${handled}]`;
      return `s${at}: { ${exits}, ${wrong ? GUILTY : ""} resume: ${draw(4) === 0}, run: ${run.text} },`;
    });
    lines.push(
      strikes("final") ? `last: { final: true, run: ${leaf().text} }, ${GUILTY}` : `last: { final: ${final} },`,
    );
    if (strikes("unreachable")) lines.push(`lost: { exits: [{ when: go, to: "s0" }] }, ${GUILTY}`);
    const initial = strikes("initial") ? `"nowhere", ${GUILTY}` : '"s0",';
    const own = pick(["", 'exits: [{ when: go, to: "last" }],']);
    const name = fresh("m");
    const head = `name: "${name}", output: sd("${name}_at", String), ${own} ${otherwise(runs[0])}`;
    return {
      text: `states({ ${head}\ninitial: ${initial}\nstates: {\n${lines.join("\n")}\n} })`,
      name,
      out: runs[0].out,
      finishes: final === "true",
      fails: final === '"failed"',
    };
  }

  function steps(depth) {
    const runs = Array.from({ length: 1 + draw(3) }, () => inner(depth));
    const lines = runs.map((run, at) => {
      const end = pick([`until: ${pick(CONDITIONS)},`, `forMs: ${pick(DURATIONS)},`, ...(run.finishes ? [""] : [])]);
      return `{ name: "p${at}", ${end} run: ${run.text} },`;
    });
    if (strikes("endless")) lines.unshift(`{ name: "forever", run: ${leaf().text} }, ${GUILTY}`);
    const [name, repeat] = [fresh("q"), draw(4) === 0];
    const text = `sequence({ name: "${name}", repeat: ${repeat}, ${otherwise(runs[0])} steps: [\n${lines.join("\n")}\n] })`;
    return { text, name, out: runs[0].out, finishes: !repeat, fails: runs.some(({ fails }) => fails) };
  }

  const failure = () => pick([`failWhen: ${pick(CONDITIONS)}`, `timeoutMs: ${pick(DURATIONS)}`]);

  /** One step, which can succeed and can fail. */
  function timed(depth) {
    const [run, name] = [inner(depth), fresh("q")];
    const text = `sequence({ name: "${name}", steps: [\n{ name: "p", until: go, ${failure()}, run: ${run.text} },\n] })`;
    return { text, name, out: run.out, finishes: true, fails: true };
  }

  function fallback(depth) {
    const [first, last, name] = [timed(depth), inner(depth), fresh("f")];
    const lines = [`{ name: "a", run: ${first.text} },`, `{ name: "b", forMs: 50, run: ${last.text} },`];
    if (strikes("neverTried")) lines.unshift(`{ name: "sure", forMs: 50 }, ${GUILTY}`);
    const text = `firstOf({ name: "${name}", ${otherwise(first)} steps: [\n${lines.join("\n")}\n] })`;
    return { text, name, out: first.out, finishes: true, fails: last.fails };
  }

  function tries(depth) {
    const [isNeedless, name] = [strikes("needless"), fresh("r")];
    const run = isNeedless ? leaf() : timed(depth);
    const text = `retry({ name: "${name}", attempts: ${pick(DURATIONS)}, ${otherwise(run)}\nrun: ${run.text}, ${isNeedless ? GUILTY : ""}\n})`;
    return { text, name, out: run.out, finishes: true, fails: true };
  }

  function loop(depth) {
    const [run, name] = [pick([timed, fallback])(depth), fresh("e")];
    const of = "lang({ requires: [go], logic: ({ go }) => [go] })";
    const text = `forEach({ name: "${name}", of: ${of}, item: ${flag(fresh("i"))}, ${otherwise(run)}\nrun: ${run.text} })`;
    return { ...run, text, name };
  }

  function together(depth) {
    const runs = Array.from({ length: 1 + draw(2) }, () => inner(depth));
    const lines = runs.map(({ text }) => `${text},`);
    if (strikes("rivals")) lines.push(`${named(driver(runs[0].out))}, ${GUILTY}`);
    if (strikes("peek")) {
      const { text, out } = leaf();
      const holder = `sequence({ name: "${fresh("q")}", steps: [{ name: "only", run: ${text} }] })`;
      lines.push(`${named(holder)},`, `${named(driver(fresh("d"), flag(out)))}, ${GUILTY}`);
    }
    const name = fresh("a");
    const text = `parallel({ name: "${name}", ends: "${pick(["all", "any"])}", ${otherwise(runs[0])} nodes: [\n${lines.join("\n")}\n] })`;
    return {
      text,
      name,
      out: runs[0].out,
      finishes: runs.some(({ finishes }) => finishes),
      fails: runs.some(({ fails }) => fails),
    };
  }

  // The outermost is of a kind that the accident can happen in, though an inner one may come first.
  const kind = {
    endless: steps,
    rivals: together,
    peek: together,
    needless: tries,
    neverTried: fallback,
    stranger: pick([machine, steps, together]),
  }[accident];
  const { text, name } = (kind ?? (accident ? machine : pick([machine, steps, together])))(2);
  return { id, name, source: `${declarations.join("\n")}\nexport const ${id} = ${text};` };
}

export const randomBehaviours = (seed, count) =>
  fc
    .sample(fc.noBias(fc.array(fc.nat(9999), { minLength: 101, maxLength: 101 })), { seed, numRuns: count })
    .map((numbers, b) => write(`b${b}`, numbers, ACCIDENTS[b % (ACCIDENTS.length + 3)]));
