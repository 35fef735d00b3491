// Random behaviours as source, nested up to three deep. Each starts sound, and most then suffer one accident.
import fc from "fast-check";

export const BEHAVIOUR_PRELUDE = `import { every, Hold, lang, node, param, parallel, sd, sequence, states, task, V } from "sd-logic";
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
    return { text: named(draw(4) ? driver(out, pick(["", "wait", "go"])) : work), out, finishes: false };
  }

  function inner(depth) {
    if (depth === 0 || draw(3) > 0) return leaf();
    const made = pick([machine, steps, together])(depth - 1);
    const text = draw(2) ? named(made.text) : made.text;
    return { ...made, text: draw(4) ? text : `every(2, ${text})` };
  }

  function otherwise({ out }) {
    if (strikes("stranger")) return `\notherwise: { nobody: false }, ${GUILTY}\n`;
    return pick(["", `otherwise: { ${out}: false },`, `otherwise: { ${out}: Hold(true) },`]);
  }

  function machine(depth) {
    const runs = Array.from({ length: 1 + draw(3) }, () => inner(depth));
    const finishes = draw(2) === 0;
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
        (strikes("early") && `when: ${flag(run.out)}, to: "s0"`);
      const exits = `exits: [{ ${pick(tests)}, to: "${to}" }${wrong ? `, { ${wrong} }` : ""}]`;
      return `s${at}: { ${exits}, ${wrong ? GUILTY : ""} resume: ${draw(4) === 0}, run: ${run.text} },`;
    });
    lines.push(
      strikes("final") ? `last: { final: true, run: ${leaf().text} }, ${GUILTY}` : `last: { final: ${finishes} },`,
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
      finishes,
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
    return { text, name, out: runs[0].out, finishes: !repeat };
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
    return { text, name, out: runs[0].out, finishes: runs.some(({ finishes }) => finishes) };
  }

  // The outermost is of a kind that the accident can happen in, though an inner one may come first.
  const kind = { endless: steps, rivals: together, peek: together, stranger: pick([machine, steps, together]) }[
    accident
  ];
  const { text, name } = (kind ?? (accident ? machine : pick([machine, steps, together])))(2);
  return { id, name, source: `${declarations.join("\n")}\nexport const ${id} = ${text};` };
}

export const randomBehaviours = (seed, count) =>
  fc
    .sample(fc.noBias(fc.array(fc.nat(9999), { minLength: 101, maxLength: 101 })), { seed, numRuns: count })
    .map((numbers, b) => write(`b${b}`, numbers, ACCIDENTS[b % (ACCIDENTS.length + 3)]));
