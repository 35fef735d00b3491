// Recordings of the built package, in processes that are killed, starved of disk or kept waiting.
import { execFileSync, spawnSync } from "node:child_process";
import { createWriteStream, existsSync } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { linkedProject } from "../../../../test/support/project.js";
import { eventually, launch } from "../../test/process.js";
import { readAll, readIndexed } from "../../test/support.js";

/** A program whose input is `read`, an expression of `tick`. `say` prints at once, whatever holds the event loop. */
const program = (read, main, compress = true) =>
  linkedProject({
    "main.js": `
import { writeSync } from "node:fs";
import { clock, dynamicModel, input, sd, typed } from "sd-logic";
import { recordTo, replay, startRecording } from "sd-logic/log";
const say = (text) => writeSync(1, text + "\\n");
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const model = dynamicModel([input({
  name: "sense", requires: [clock], estimates: [sd("value", typed())],
  read: ({ clock: { tick } }) => ({ value: ${read} }),
  stop: () => say("stopped"),
})]);
const options = { force: true, compress: ${compress} };
const record = recordTo("run.mcap", options);
${main}`,
  });

const BY_HAND = 'const machine = model.start(); const recording = startRecording(machine, "run.mcap", options);';
const lastSaid = ({ stdout }) => Number(stdout.trimEnd().split("\n").at(-1));

describe("SIGKILL", () => {
  test.each([
    ["a paced run", "say(tick)", "await model.run({ minMs: 10, record });"],
    ["a loop that never yields", "(say(tick), block(1))", `${BY_HAND} for (;;) machine.tick();`],
    ["a stuck node", "tick <= 20 ? say(tick) : block()", "await model.run({ record });"],
  ])("spares what %s did a second before", async (_, read, main) => {
    const project = program(read, main);
    const { child, output, ended } = launch(project, "main.js");
    await eventually(() => expect(lastSaid(output)).toBeGreaterThanOrEqual(20));
    // The second counts from when the writing thread is up, which a busy machine may delay.
    await eventually(async () => expect((await readAll(project.path("run.mcap"))).header).toBeDefined());
    const before = lastSaid(output);
    await setTimeout(1000);
    child.kill("SIGKILL");
    await ended;
    const { ticks, warnings, error } = await readAll(project.path("run.mcap"));
    expect([error, warnings]).toEqual([undefined, [expect.stringContaining("is cut short")]]);
    expect(ticks.length).toBeGreaterThan(before);
  });
});

test.each([
  ["process.exit", "tick < 50 ? tick : process.exit(3)", "await model.run({ record });", 3],
  ["a forgotten close", "tick", `${BY_HAND} while (machine.ticks < 50) machine.tick();`, 0],
])("%s leaves a whole log", async (_, read, main, status) => {
  const project = program(read, main);
  expect(project.node(["main.js"]).status).toBe(status);
  expect((await readIndexed(project.path("run.mcap"))).messages).toHaveLength(50);
});

describe.skipIf(process.platform === "win32")("a signal", () => {
  const at50 = (signal) => `(tick === 49 && process.kill(process.pid, "${signal}"), say(tick))`;

  test.each([
    ["SIGINT", "await model.run({ minMs: 1, record });"],
    ["SIGUSR2", `${BY_HAND} setInterval(() => machine.tick(), 1);`],
  ])("%s leaves a whole log, and still kills", async (name, main) => {
    const project = program(at50(name), main);
    const ended = await launch(project, "main.js").ended;
    expect(ended.signal).toBe(name);
    expect((await readIndexed(project.path("run.mcap"))).messages).toHaveLength(lastSaid(ended) + 1);
  });

  test("that the program handles does not end the log", async () => {
    const project = program(
      at50("SIGINT"),
      'process.once("SIGINT", () => {}); await model.run({ ticks: 99, minMs: 1, record });',
    );
    expect((await launch(project, "main.js").ended).status).toBe(0);
    expect((await readIndexed(project.path("run.mcap"))).messages).toHaveLength(99);
  });

  test("kills a loop that never yields", async () => {
    const project = program(at50("SIGINT"), `${BY_HAND} while (machine.ticks < 99) machine.tick();`);
    expect((await launch(project, "main.js").ended).signal).toBe("SIGINT");
  });
});

test("a run is synced as it goes, and so is its folder", async () => {
  // The thread is started without the program's flags, so its code is given a first line that reports each sync.
  const project = program(
    "tick",
    `import threads from "node:worker_threads";
import { syncBuiltinESMExports } from "node:module";
const spy = 'require("fs").fsyncSync = (fd) => { const it = require("fs").fstatSync(fd); require("fs").writeSync(1, (it.isFile() ? it.size : "folder") + " "); };';
threads.Worker = class extends threads.Worker { constructor(code, options) { super(spy + code, options); } };
syncBuiltinESMExports();
await model.run({ minMs: 10, record });`,
  );
  const { child, output, ended } = launch(project, "main.js");
  await eventually(() => expect(new Set(output.stdout.trim().split(" ")).size).toBeGreaterThan(3));
  child.kill("SIGKILL");
  await ended;
  expect(output.stdout).toMatch(/^folder \d+ /);
});

describe.skipIf(process.platform === "win32")("a disk that is", () => {
  test.each([
    ["run", "await model.run({ ticks: 400, record });"],
    ["tick by hand", `${BY_HAND} while (machine.ticks < 400) machine.tick(); await recording.close();`],
  ])("stalled holds up %s, and loses nothing", async (_, main) => {
    const project = program('(say(tick), "x".repeat(100_000))', main, false);
    execFileSync("mkfifo", [project.path("run.mcap")]);
    const { output, ended } = launch(project, "main.js");
    const pipe = await open(project.path("run.mcap"));
    await eventually(() => expect(lastSaid(output)).toBeGreaterThan(30));
    await setTimeout(700);
    // At most 8 MiB wait in the write buffer, and as many in its thread.
    expect(lastSaid(output)).toBeLessThan(175);
    await pipeline(pipe.createReadStream(), createWriteStream(project.path("copy.mcap")));
    expect((await ended).status).toBe(0);
    const { ticks, warnings, error } = await readAll(project.path("copy.mcap"));
    expect([ticks.length, warnings, error]).toEqual([400, [], undefined]);
  });

  test("stalled does not keep an aborted run from its stop hooks", async () => {
    const project = program(
      '"x".repeat(100_000)',
      "await model.run({ record, signal: AbortSignal.timeout(1000) });",
      false,
    );
    execFileSync("mkfifo", [project.path("run.mcap")]);
    const { output, ended } = launch(project, "main.js");
    const pipe = await open(project.path("run.mcap"));
    await eventually(() => expect(output.stdout).toBe("stopped\n"));
    pipe.createReadStream().resume();
    expect((await ended).status).toBe(0);
  });

  test("full ends the run with its stop hooks, and leaves the ticks that fitted", async () => {
    const project = program("tick", "await model.run({ record }).catch((error) => say(error.message));");
    const { stdout } = spawnSync("sh", ["-c", 'ulimit -f 200; exec "$0" main.js', process.execPath], {
      cwd: project.dir,
      encoding: "utf8",
    });
    expect(stdout).toMatch(/^stopped\nRecording_failed: cannot write run.mcap: EFBIG: file too large\. /);
    const { ticks, warnings } = await readAll(project.path("run.mcap"));
    expect(ticks.length).toBeGreaterThan(500);
    expect(warnings).toEqual([expect.stringContaining("is cut short")]);
  });

  test.skipIf(!existsSync("/dev/full"))("full lets run --best-effort finish, and says so", () => {
    const { cli } = program("tick", "export default model;");
    const ran = cli("run", "main.js", "--ticks", "9", "--record", "/dev/full", "--force", "--best-effort");
    expect(ran.status).toBe(0);
    expect(ran.stderr).toMatch(/^warning: .*no space left.* The run goes on.*\nRan 9 ticks. The recording failed./);
  });

  test.skipIf(!existsSync("/dev/full"))("full fails even a run that ends before the first write", () => {
    const project = program("tick", 'await model.run({ ticks: 1, record: recordTo("/dev/full", { force: true }) });');
    expect(project.node(["main.js"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no space left on device"),
    });
  });
});

test("memory stays flat over a long recording and its replay", () => {
  const project = program(
    "(probe(tick), tick / 7)",
    `const held = [];
function probe(tick) {
  if (tick !== 30_000 && tick !== 299_999) return;
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  held.push(heapUsed + arrayBuffers);
}
await model.run({ ticks: 300_000, record });
const { node } = await import("sd-logic");
const watch = node({ name: "watch", requires: [clock], estimates: [], logic: ({ clock }) => probe(clock.tick) });
await replay(dynamicModel([...model.nodes, watch]), "run.mcap");
console.error(JSON.stringify([held[1] - held[0], held[3] - held[2]]));`,
  );
  // Keeping even 16 bytes of each tick would pass this limit.
  for (const growth of JSON.parse(project.node(["--expose-gc", "main.js"]).stderr))
    expect(growth ?? NaN).toBeLessThan(4e6);
});

test("a snapshot resumes in another process, and CommonJS records and replays", () => {
  const project = linkedProject({
    "walk.cjs": `
const { dynamicModel, node, random, restore, sd, snapshot, V } = require("sd-logic");
const { recordTo, replay } = require("sd-logic/log");
const x = sd("x", Number);
const model = dynamicModel([node({ name: "walk", requires: [x.past(2, V(0)), random], estimates: [x], logic: ({ x, random }) => ({ x: x + random.next() }) })]);
const [ticks, saved] = process.argv.slice(2);
const machine = saved ? restore(model, JSON.parse(saved)) : model.start({ seed: 9 });
machine.run({ ticks: Number(ticks), record: recordTo("run.mcap", { force: true }) })
  .then(() => replay(model, "run.mcap"))
  .then((again) => console.log(JSON.stringify(snapshot(again))));`,
  });
  const walk = (...args) => JSON.parse(project.node(["walk.cjs", ...args]).stdout);
  expect(walk("6", JSON.stringify(walk("5")))).toEqual(walk("11"));
});
