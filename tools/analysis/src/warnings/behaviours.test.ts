import { expect, test } from "vitest";
import { placeOfSite, warmProject } from "../../test/warm-project.js";
import { warningsIn } from "./warnings.js";

const HEAD = `import { choose, every, parallel, sd, sequence, states, subsystem, V } from "sd-logic";
const go = sd("go", Boolean);
const job = sequence({ name: "job", steps: [{ name: "work", forMs: 200 }] });
const beep = sequence({ name: "beep", steps: [{ name: "on", forMs: 100 }] });
const forever = sequence({ name: "forever", repeat: true, steps: [{ name: "on", forMs: 100 }] });
const arm = subsystem({ name: "arm", nodes: [job] });
`;

const project = warmProject();
const warnings = (code) =>
  warningsIn(project.hold({ "main.ts": HEAD + code })["main.ts"]).map(
    ({ site, message }) => `${placeOfSite(site)} ${message}`,
  );

const machine = (state) =>
  `states({ name: "m", output: sd("at", String), initial: "a", states: { a: { ${state} }, b: { exits: [{ when: go, to: "a" }] } } });`;
const together = (nodes) => `parallel({ name: "both", ends: "all", nodes: [${nodes}] })`;

test("resume with a done exit is warned of", () => {
  expect(warnings(machine('run: job, resume: true, exits: [{ when: go, to: "b" }, { done: true, to: "b" }]'))).toEqual([
    'main.ts@resume: true Resumed_after_end: "a" of m has resume and a done exit, so once its run has ended, no later entry starts it again. Remove resume, and give pause: true to the exits that interrupt it.',
  ]);
});

test.each([
  ["arm, beep", "arm", "both/arm/job, since a subsystem never ends. Use parallel in place of both/arm."],
  [
    'beep, every(2, subsystem({ name: "outer", nodes: [arm] }))',
    "subsystem",
    "both/outer/arm/job, since a subsystem never ends. Use parallel in place of both/outer.",
  ],
  [
    'choose({ name: "pick", by: go, otherwise: {}, cases: { true: job, false: forever } }), beep',
    "choose",
    "both/pick/job, since a choose never ends. Use states in place of both/pick.",
  ],
])("a parallel of %s cuts a behaviour short", (nodes, marked, rest) => {
  expect(warnings(together(nodes))).toEqual([`main.ts@${marked} Grouped_behaviour: both does not wait for ${rest}`]);
});

test.each([
  machine('run: job, resume: true, exits: [{ when: go, to: "b" }]'),
  machine('run: job, resume: false, exits: [{ done: true, to: "b" }]'),
  machine('run: arm, exits: [{ when: go, to: "b" }]'),
  together("job, beep"),
  together("arm, forever"),
  together('subsystem({ name: "lights", nodes: [forever] }), beep'),
  `// sd-logic-ignore\n${together("arm, beep")}`,
])("nothing is said of %s", (code) => expect(warnings(code)).toEqual([]));
