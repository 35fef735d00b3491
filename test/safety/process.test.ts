// Ends real processes in every way, with a fail-safe and without, and compares the two.
import { describe, expect, test } from "vitest";
import { launch } from "../../packages/log/test/process.js";
import { linkedProject } from "../support/project.js";

const HEAD = `import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { model, output } from "sd-logic";
const say = (word) => void writeSync(1, word + " ");
const kill = (signal) => process.kill(process.pid, signal);
const stop = new AbortController();
const failSafe = process.argv[2] ? () => say("off") : undefined;
`;

const program = (end, { before = "", minMs = 5 } = {}) => `${HEAD}${before}
let begun = false;
function write() {
  if (!begun) setTimeout(() => { ${end} });
  begun = true;
}
const faulty = output({ name: "faulty", requires: [], write() {}, failSafe: failSafe && (() => JSON.parse("")) });
const motor = output({ name: "motor", requires: [], write, failSafe, stop: () => say("stop") });
await model([motor, faulty]).run({ minMs: ${minMs}, signal: stop.signal }).catch(() => {});`;

async function bothWays(text) {
  const project = linkedProject({ "main.js": text });
  const [without, guarded] = await Promise.all([[], ["on"]].map((args) => launch(project, "main.js", ...args).ended));
  expect([guarded.status, guarded.signal]).toEqual([without.status, without.signal]);
  return { without, guarded };
}

describe.skipIf(process.platform === "win32")(
  "the fail-safe comes first, and the process ends as it would have:",
  () => {
    test.each([
      ["throw new Error('lost')"],
      ["Promise.reject(new Error('lost'))"],
      ["process.exit(3)", { before: "process.on('exit', () => say('bye'));" }],
      ["kill('SIGINT')"],
      ["kill('SIGTERM')", { minMs: 0 }],
      ["kill('SIGHUP')"],
      ["kill('SIGUSR2')"],
      ["kill('SIGALRM')"],
      ["kill('SIGINT')", { before: "process.once('SIGINT', () => stop.abort());" }],
      ["kill('SIGTERM')", { before: "process.on('SIGTERM', () => { say('bye'); process.exit(7); });" }],
      ["process.emit('SIGINT'); stop.abort()"],
      ["throw 1", { before: "process.on('uncaughtException', () => stop.abort());" }],
    ])("%s %o", async (end, options) => {
      const { without, guarded } = await bothWays(program(end, options));
      expect(guarded.stdout).toBe(`off ${without.stdout}`);
      expect(guarded.stderr).toContain("the failSafe hook of faulty threw");
    });

    test.each([
      ["once", "process.once('SIGUSR2', () => { say('bye'); kill('SIGUSR2'); });"],
      [
        "only if it is alone",
        "process.on('SIGUSR2', function own() { if (process.listenerCount('SIGUSR2') > 1) return; say('bye'); process.off('SIGUSR2', own); kill('SIGUSR2'); });",
      ],
    ])("with a listener that raises SIGUSR2 again %s", async (_, before) => {
      const { guarded } = await bothWays(program("kill('SIGUSR2')", { before }));
      expect(guarded).toMatchObject({ signal: "SIGUSR2", stdout: "bye off " });
    });

    test("but not for a signal that the program has another use for", async () => {
      const before = "process.on('SIGUSR2', () => setTimeout(() => { say('alive'); kill('SIGALRM'); }, 30));";
      const { guarded } = await bothWays(program("kill('SIGUSR2')", { before }));
      expect(guarded).toMatchObject({ signal: "SIGALRM", stdout: "alive off " });
    });

    test("with runs of both builds at once", async () => {
      const { guarded } = await bothWays(`${HEAD}
for (const sd of [{ model, output }, createRequire(import.meta.url)("sd-logic")])
  sd.model([sd.output({ name: "motor", requires: [], write() {}, failSafe })]).run({ minMs: 5 });
kill("SIGINT");`);
      expect(guarded).toMatchObject({ signal: "SIGINT", stdout: "off off " });
    });

    test("with a signal during the last tick", async () => {
      const { guarded } = await bothWays(`${HEAD}
await model([output({ name: "motor", requires: [], write: () => kill("SIGTERM"), failSafe })]).run({ ticks: 1 });
say("went on");`);
      expect(guarded).toMatchObject({ signal: "SIGTERM", stdout: "off " });
    });
  },
);
