import fc from "fast-check";
import { expect, test } from "vitest";
import { diagramOf } from "./diagram.js";
import { graphOfLog } from "./from-log.js";
import { toDot, toMermaid, toSvg } from "./index.js";
import { layOut } from "./layout.js";

const now = (sd) => ({ sd, ago: 0, now: true });
const past = (sd, ago) => ({ sd, ago, now: false });
const logic = (name, reads, estimates, more = {}) => ({ name, role: "logic", reads, estimates, ...more });
const graphOf = (...nodes) => ({ name: "robot", nodes, units: new Map([["v", "m/s"]]) });

const premature = { code: "Premature_sd_req", sd: "v", message: "too early" };
const broken = graphOf(
  logic("move", [now("v"), past("v", 2), past("x", "n")], ["x"], { faults: [premature], every: 5 }),
  logic("sense", [], ["v"], { role: "input", group: { label: "edge", parent: undefined } }),
);

test("Mermaid dashes the past and marks only the read that is too early", () => {
  const lines = toMermaid(broken)
    .split("\n")
    .map((line) => line.trim());
  expect(lines.slice(0, 11)).toEqual([
    "flowchart TB",
    'n0["move<br>every 5 ticks"]',
    'd1(["x"])',
    'subgraph g0["edge"]',
    'n1[/"sense<br>input"/]',
    'd0(["v (m/s)"])',
    "end",
    'd0 -->|"Premature_sd_req"| n0',
    'd0 -.->|"past 2"| n0',
    'd1 -.->|"past n"| n0',
    "n0 --> d1",
  ]);
  expect(lines.at(-2)).toMatch(/^linkStyle 0 stroke:#d1242f/);
});

test("so do DOT and SVG", () => {
  expect(toDot(broken)).toContain('d0 -> n0 [label="Premature_sd_req", color="#d1242f"');
  expect(toDot(broken)).toContain('d0 -> n0 [label="past 2", style=dashed];');
  const arrows = toSvg(broken).match(/<g class="(now|past).*/g);
  expect(arrows.filter((arrow) => arrow.includes("dasharray"))).toHaveLength(1);
  expect(toSvg(broken)).toContain(">reads past n: x</text>");
  expect(arrows.filter((arrow) => arrow.includes("#d1242f"))).toEqual([expect.stringContaining("<title>too early")]);
});

test("a second estimate is marked on its edge, a missing one on its dimension, and the rest on the node", () => {
  const faults = [
    { code: "Overwriting_sd_estimate", sd: "v", message: "twice" },
    { code: "Never_written_req", sd: "ghost", message: "never" },
    { code: "Duplicate_node", sd: undefined, message: "again" },
  ];
  const { boxes, arrows } = diagramOf(
    graphOf(logic("a", [], ["v"]), logic("a", [past("v", 1), now("ghost")], ["v"], { faults })),
  );
  expect(boxes.map(({ name, problem }) => [name, problem])).toEqual([
    ["a", undefined],
    ["ghost", "never"],
    ["a", "again"],
    ["v", undefined],
  ]);
  expect(arrows.map(({ problem }) => problem)).toEqual([undefined, undefined, "never", "twice"]);
});

test.each([
  ['a"b\\', "a#34;b#92;", 'a\\"b\\\\', "a&#34;b\\"],
  ["<b>&amp;", "#60;b#62;#38;amp#59;", "<b>&amp;amp;", "&#60;b&#62;&#38;amp;"],
  ["`_a_`", "#96;#95;a#95;#96;", "`_a_`", "`_a_`"],
  ["1. fa:fa-x", "#49;#46; fa#58;#8288;fa-x", "1. fa:fa-x", "1. fa:fa-x"],
  ["a\n\0", "a#92;#8288;n#92;u0000", "a\\\\n\\\\u0000", "a\\n\\u0000"],
  ["direction LR", "direction#32;LR", "direction LR", "direction LR"],
])("the name %j stays text", (name, mermaid, dot, svg) => {
  const graph = graphOf(logic(name, [], []));
  expect(toMermaid(graph)).toContain(`n0["${mermaid}"]`);
  expect(toDot(graph)).toContain(`n0 [label="${dot}",`);
  expect(toSvg(graph)).toContain(`>${svg}</text>`);
});

const measure = {
  box: ({ id }) => ({ width: 60, height: 20 + 30 * (id.at(-1) % 3) }),
  label: () => ({ width: 40, height: 15 }),
};
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test("in any graph, boxes keep apart and no arrow bends inside one or off the picture", () => {
  const outer = { label: "outer", parent: undefined };
  const groups = [undefined, outer, { label: "inner", parent: outer }];
  const node = fc.tuple(fc.array(fc.tuple(fc.nat(9), fc.nat(1)), { maxLength: 3 }), fc.nat(2));
  fc.assert(
    fc.property(fc.array(node, { maxLength: 9 }), (specs) => {
      const nodes = specs.map(([reads, group], i) =>
        logic(
          `n${i}`,
          reads.map(([sd, ago]) => past(`d${sd}`, ago)),
          [`d${i}`],
          { group: groups[group] },
        ),
      );
      const diagram = diagramOf(graphOf(...nodes));
      const { places, routes, ...whole } = layOut(diagram, measure);
      const boxes = diagram.boxes.map(({ id }) => places.get(id));
      const bends = [...routes.values()].flatMap(({ points }) => points.slice(1, -1));
      expect(bends.filter((point) => !overlap({ ...point, width: 0, height: 0 }, whole))).toEqual([]);
      expect(routes.size).toBe(diagram.arrows.length);
      expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
      expect(bends.filter((point) => boxes.some((box) => overlap({ ...point, width: 0, height: 0 }, box)))).toEqual([]);
      expect(toSvg(graphOf(...nodes))).not.toMatch(/NaN|undefined|Infinity/);
    }),
    { seed: 3, numRuns: 20 },
  );
});

test("an arrow that passes a whole column stays in the picture", () => {
  const chain = [logic("a", [], ["v"]), logic("b", [now("v")], ["x"]), logic("c", [now("x")], ["on"])];
  const diagram = diagramOf(graphOf(...chain, logic("print", ["v", "x", "on"].map(now), [])));
  const { routes, x, width } = layOut(diagram, measure);
  const xs = [...routes.values()].flatMap(({ points }) => points.map((point) => point.x));
  expect(Math.min(...xs) - x).toBeGreaterThan(8);
  expect(x + width - Math.max(...xs)).toBeGreaterThan(8);
});

test("a graph too large for layers is drawn whole, as a column", () => {
  const nodes = Array.from({ length: 2000 }, (_, i) =>
    logic(`n${i}`, [past(`d${i}`, 1), now(`d${i >> 1}`)], [`d${i}`]),
  );
  const svg = toSvg(graphOf(...nodes));
  expect(svg.match(/<g class="(logic|dimension)"/g)).toHaveLength(4000);
  // The first node reads only itself.
  expect([svg.match(/<g class="now"/g).length, svg.match(/>reads past 1/g).length]).toEqual([1999, 2000]);
});

test("a log's full names give its groups, and its depths count each node's own ticks", () => {
  const nodes = [
    logic("mode", [now("v")], [], { every: 1 }),
    logic("mode/wheel/pid", [past("v", 20)], ["u"], { every: 10 }),
  ];
  const [choice, pid] = graphOfLog("run", { nodes, dimensions: [] }).nodes;
  expect(choice).toMatchObject({ role: "choice", group: { label: "mode" } });
  expect(pid).toMatchObject({ reads: [{ ago: 2 }], group: { label: "mode/wheel", parent: choice.group } });
});

const exit = (from, to, label) => ({ from, to, label });
const chart = {
  kind: "states",
  initial: "idle",
  states: [{ name: "end", final: true }, { name: "go", resume: true }, { name: "idle" }],
  exits: [
    exit(undefined, "end", "when stop"),
    exit("idle", "go", "when a"),
    exit("idle", "go", "after 5 ms"),
    exit("go", "go", "when b"),
    exit("go", "idle", "done"),
  ],
};
const machine = (changes = {}) =>
  graphOf(logic("m", [], ["phase"], { role: "choice", chart: { ...chart, ...changes } }));

test("a machine's states and exits are drawn in every format", () => {
  const lines = toMermaid(machine()).split(/\n */);
  expect(lines.filter((line) => /^c0/.test(line))).toEqual([
    'c0i(("start"))',
    'c0a(("any state"))',
    'c0s0("idle")',
    'c0s1("go<br>resumes<br>again when b")',
    'c0s2("end<br>final")',
    "c0i ==> c0s0",
    'c0a ==>|"when stop"| c0s2',
    'c0s0 ==>|"when a<br>after 5 ms"| c0s1',
    'c0s1 ==>|"done"| c0s0',
  ]);
  expect(toDot(machine())).toContain('c0s0 -> c0s1 [label="when a\\nafter 5 ms"');
  const svg = toSvg(machine());
  expect([svg.match(/<g class="state"/g).length, svg.match(/<g class="exit"/g).length]).toEqual([3, 4]);
  expect(svg).not.toMatch(/NaN|undefined/);
});

test("an exit to no state ends in a red box, and a sequence's last step in done", () => {
  const exits = [exit("idle", "gone", "when a"), exit("go", undefined, "until b")];
  const svg = toSvg(machine({ kind: "sequence", exits }));
  expect(svg).toContain('<g class="point problem"><title>m has no state &#34;gone&#34;.');
  expect(svg).toContain(">done</text>");
});

test("a log's graph hides the library's dimensions, and knows its tasks, parameters and states", () => {
  const nodes = [
    logic("param kp", [], ["kp"], { role: "input", origin: "param" }),
    logic("m", [past("~m", 1), now("a")], ["~m", "phase"], { chart }),
    logic("m/go/plan", [now("kp"), past("path", 1)], ["path"], { role: "input", origin: "task" }),
  ].map((node) => ({ ...node, every: 1 }));
  const dimensions = [
    { name: "~m", internal: true },
    { name: "kp", param: { default: 1 } },
  ];
  const { boxes, arrows } = diagramOf(graphOfLog("run", { nodes, dimensions }));
  expect(boxes.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    "dimension a",
    "choice m",
    "dimension phase",
    "param kp",
    "task m/go/plan",
    "dimension path",
  ]);
  expect(boxes[4].frame).toMatchObject({ label: "go", state: { chart: "m", state: "go" }, parent: { label: "m" } });
  expect(arrows.filter(({ past }) => past)).toEqual([]);
});
