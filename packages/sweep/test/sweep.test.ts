import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { sweep } from "../../../dist/sweep.js";
import { linkedProject } from "../../../test/support/project.js";
import { BOUNDED, plant, rowsOf, SENSOR, wordsOf } from "./support.js";

const projectOf = (parts) => {
  const project = linkedProject({ "robot.ts": plant(parts) });
  return {
    ...project,
    sweep: (line, ...more) => project.cli("sweep", "robot.ts", "--threads", "1", ...wordsOf(line), ...more),
  };
};

/** Runs a printed command through a shell. */
const paste = (project, command) =>
  project.node([
    "--input-type=commonjs",
    "-e",
    'process.exit(child_process.spawnSync("bash", ["-c", process.argv[1]], { stdio: "inherit" }).status)',
    command.replace("sd-logic", `"${process.execPath}" "${project.bin}"`),
  ]);

const commandsOf = (stdout) => stdout.match(/(?<=^ {2})sd-logic .*/gm);

test("the rows are those of a plain loop, on any number of threads", () => {
  const project = projectOf();
  project.write({
    "loop.ts": `import robot, { error } from "./robot.js";
      for (const kp of [0.1, 0.4]) for (const on of [true, false]) for (let seed = 1; seed <= 60; seed++) {
        const machine = robot.start({ seed, params: { kp, on } });
        const all = Array.from({ length: 20 }, () => (machine.tick(), machine.get(error)));
        console.log([seed, kp, on, 20, "", all[19], Math.min(...all), Math.max(...all), all.reduce((a, b) => a + b) / 20].join());
      }`,
  });
  const expected = `seed,kp,on,ticks,error,error.last,error.min,error.max,error.mean\n${project.tsx("loop.ts").stdout}`;
  for (const threads of [1, 3]) {
    const ran = project.sweep(
      `--ticks 20 --seeds 1..60 --set kp=0.1,0.4 --set on=true,false --measure error --threads ${threads} --out out/a.csv`,
    );
    expect(ran).toMatchObject({ status: 0, stdout: "Ran 240 cases; none failed. Wrote out/a.csv.\n" });
    expect(project.read("out/a.csv")).toBe(expected);
  }
  expect(readdirSync(project.path("out"))).toEqual(["a.csv"]);
});

test("failures are grouped by code and node, and each command fails in the same way", () => {
  const project = projectOf({
    inside: 'if (label !== "plain" && clock.tick === 2) throw new Error(label);',
    nodes: BOUNDED,
  });
  const ran = project.sweep("--ticks 50 --seeds 1..4 --set kp=0.5,2.5", "--set", "label=plain,it's $(odd)\\, no?");
  expect(ran.status).toBe(1);
  expect(ran.stdout.match(/^\w.*/gm)).toEqual([
    "Node_failed at plant: 8 cases",
    "Invariant_broken at bounded: 4 cases",
    "Ran 16 cases; 12 failed.",
  ]);
  const messages = ran.stdout.match(/(?<=^ {2})\w+: .*/gm);
  expect(messages[0]).toContain("it's $(odd), no?");
  for (const [i, command] of commandsOf(ran.stdout).entries())
    expect(paste(project, command)).toMatchObject({ status: 1, stderr: expect.stringContaining(messages[i]) });
});

test("settings are ranked by their mean over seeds, and one that fails comes last", async () => {
  const { path } = projectOf({
    inside: 'if (kp === 1 && clock.tick === 0 && random.next() < 0.5) throw new Error("unlucky");',
  });
  const rows = [];
  const options = {
    file: path("robot.ts"),
    ticks: 30,
    seeds: { from: 1, to: 20 },
    params: { kp: [0.1, 1, 0.8, 0.3] },
    threads: 1,
  };
  const { best } = await sweep({ ...options, minimize: "error", onRow: (row) => rows.push(row) });
  expect(best.map(({ params, failed }) => [params.kp, failed > 0])).toEqual([
    [0.8, false],
    [0.3, false],
    [0.1, false],
    [1, true],
  ]);
  expect(best[0].score).toBe(rows.filter(({ kp }) => kp === 0.8).reduce((sum, row) => sum + row["error.mean"], 0) / 20);
  expect(best[0].worst).toBe(Math.max(...rows.filter(({ kp }) => kp === 0.8).map((row) => row["error.mean"])));
  const worst = await sweep({ ...options, maximize: "error.max" });
  expect(worst.best.map(({ params }) => params.kp)).toEqual([0.1, 0.3, 0.8, 1]);
});

test("a case that gives NaN is told apart from one that fails, and its setting stays in the ranking", () => {
  const { stdout } = projectOf({ inside: "return { x, error: n || Number.NaN };" }).sweep(
    "--ticks 2 --seeds 1..2 --set n=0,1 --minimize error",
  );
  expect(stdout).toMatch(/1 +1 +1 +0 +0\n +0 +NaN +NaN +0 +2\n/);
  expect(stdout).toContain("none failed, but 2 gave NaN or no number for error.mean.");
});

test("a simulator that keeps its state from case to case is named, by a search too", () => {
  const project = projectOf({
    ...SENSOR,
    outside: `let calls = 0; ${SENSOR.outside.replace("random.next()", "calls++")}`,
  });
  const told = "the input vane gave other values when a case was run again";
  expect(project.sweep("--ticks 5 --seeds 1..3 --simulated").stderr).toContain(told);
  expect(project.cli(...wordsOf("search robot.ts --ticks 5 --budget 3 --simulated --threads 1")).stderr).toContain(
    told,
  );
});

test("no output, hook or fail-safe is called, by the sweep or by the command that it prints", () => {
  const touch = '() => fs.writeFileSync("moved", "")';
  const motor = `output({ name: "motor", requires: [x], write: ${touch}, start: ${touch}, stop: ${touch}, failSafe: ${touch} })`;
  const project = projectOf({ nodes: `${motor}, ${BOUNDED}` });
  const ran = project.sweep("--ticks 50 --set kp=0.5,2.5 --strict");
  const again = paste(project, `${commandsOf(ran.stdout)[0]} --record failed.mcap`);
  expect(again).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Invariant_broken at bounded: 1 case"),
    stderr: "",
  });
  expect(project.cli("replay", "robot.ts", "failed.mcap").stderr).toContain("Invariant_broken");
  expect(existsSync(project.path("moved"))).toBe(false);
  project.cli("run", "robot.ts", "--ticks", "1");
  expect(existsSync(project.path("moved"))).toBe(true);
});

test("a model with inputs is refused, unless they are simulated", () => {
  const project = projectOf({
    outside: 'const plan = sd("plan", Number);',
    nodes: `task({ name: "planner", requires: [kp], when: on, output: plan, initial: 0, work: async ({ kp }) => kp }),
      input({ name: "vane", requires: [plan], estimates: [sd("wind", Number)], read: ({ plan }) => ({ wind: plan }) })`,
  });
  expect(project.sweep("--ticks 5")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/through vane\..*--logs.*--simulated/),
  });
  expect(project.sweep("--ticks 5 --seeds 1..3 --simulated")).toMatchObject({ status: 0, stderr: "" });
});

test("--strict finds impure logic", () => {
  const project = projectOf({ inside: "x += Math.random();" });
  expect(project.sweep("--ticks 5 --strict").stdout).toMatch(/^Impure_logic at plant.*sd-logic run robot.ts --strict/s);
});

test("fields, booleans and a task's results can be measured", async () => {
  const { path } = projectOf({
    outside: `const pose = sd("pose", typed<{ at: number[] }>()), even = sd("even", Boolean), plan = sd("plan", Number);`,
    nodes: `node({ name: "more", requires: [clock], estimates: [pose, even], logic: ({ clock: { tick } }) => ({ pose: { at: [0, -tick] }, even: tick % 2 === 0 }) }),
      task({ name: "planner", requires: [kp], when: even, output: plan, initial: 0, work: async ({ kp }) => 10 * kp })`,
  });
  const rows = [];
  await sweep({
    file: path("robot.ts"),
    ticks: 4,
    measure: ["pose.at[1]", "even", "plan"],
    onRow: (row) => rows.push(row),
  });
  expect(rows).toMatchObject([
    { seed: 0, ticks: 4, error: undefined, "pose.at[1].min": -3, "even.mean": 0.5, "plan.min": 0, "plan.last": 5 },
  ]);
});

test("text stays text in the CSV file", () => {
  const project = projectOf();
  const labels = ["=1+1", 'a,"b"\nc', "é", ""];
  project.write({ "params.json": JSON.stringify({ label: labels, kp: 3 }) });
  expect(project.sweep("--ticks 1 --params params.json --set kp=1 --out a.csv").status).toBe(0);
  expect(rowsOf(project.read("a.csv")).map(({ label, kp }) => [label, kp])).toEqual(
    ["'=1+1", ...labels.slice(1)].map((it) => [it, "1"]),
  );
});

test("logs are replayed against today's code, new rules, or other parameters", () => {
  const project = projectOf(SENSOR);
  for (const seed of [1, 2])
    project.cli(...wordsOf(`run robot.ts --ticks ${10 * seed} --seed ${seed} --record field/${seed}.mcap`));
  const rows = (line) => [project.sweep(`${line} --measure x --out a.csv`), rowsOf(project.read("a.csv"))];
  const [agreed, same] = rows("--logs field");
  expect(agreed.status).toBe(0);
  expect(same).toMatchObject([
    { log: "field/1.mcap", ticks: "10" },
    { log: "field/2.mcap", ticks: "20" },
  ]);

  const [tuned, other] = rows("--logs field/*.mcap --set kp=0.5,0.1");
  expect(tuned.status).toBe(0);
  expect(other.slice(0, 2)).toMatchObject(same);
  expect(Number(other[2]["x.mean"])).toBeLessThan(Number(same[0]["x.mean"]) - 0.1);

  project.write({
    "robot.ts": plant({
      outside: `import { above, below, goal, rule } from "sd-logic/verify";
        import { lang } from "sd-logic";
        const tick = lang({ requires: [clock], logic: ({ clock }) => clock.tick });
        ${SENSOR.outside}`,
      nodes: `vane, rule({ name: "brief", holds: below(tick, 14) }), goal({ name: "lasts", reached: above(tick, 12) })`,
    }),
  });
  expect(rows("--logs field")[1]).toMatchObject([
    { ticks: "10", error: "Goal_missed" },
    { ticks: "15", error: "Rule_broken" },
  ]);

  project.write({
    "robot.ts": plant({ ...SENSOR, inside: "if (clock.tick === 15) x = 0;" }),
    "field/3.mcap": "not a log",
  });
  const [changed, now] = rows("--logs field/1.mcap field/2.mcap field/3.mcap");
  expect(changed.status).toBe(1);
  expect(now.map(({ error }) => error)).toEqual(["", "Replay_diverged", "Invalid_log"]);
  expect(paste(project, commandsOf(changed.stdout)[0]).stderr).toContain("Replay_diverged");
});

test("a CommonJS project is swept, from code too", () => {
  const { node } = linkedProject({
    "package.json": "{}",
    "gain.js": "module.exports = { gain: 3 };",
    "robot.ts": `import { gain } from "./gain";\n${plant({ inside: "return { x: gain, error: 0 };" })}\nif (require.main === module) process.exit(9);`,
    "main.js": `require("sd-logic/sweep").sweep({ file: "robot.ts", ticks: 1, measure: "x", onRow: (row) => console.log(row["x.last"]) });`,
  });
  expect(node(["main.js"])).toEqual({ status: 0, stdout: "3\n", stderr: "" });
});

test.each([
  ["--seeds 1", "give --ticks"],
  ["--ticks 1 --seeds 1..x", '"1..x" is neither'],
  ["--ticks 1 --seeds 1..99999999", "the limit is 10,000,000"],
  ["--ticks 1 --set kd=1", 'Did you mean "kp"'],
  ["--ticks 1 --set kp=1,4", "a number from 0 to 3"],
  ["--ticks 1 --set kp=0..2", "--samples"],
  ["--ticks 1 --set on=yes", "true or false"],
  ["--ticks 1 --measure eror", 'Did you mean "error"'],
  ["--logs none/*.mcap", "no log matches"],
  ["--ticks 1 --model other", "exports no model named other"],
])("%s is refused, and the earlier results stay", (line, message) => {
  const project = projectOf();
  project.write({ "a.csv": "earlier" });
  expect(project.sweep(`${line} --out a.csv`)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(project.read("a.csv")).toBe("earlier");
});

test.each([
  ['throw new Error("no port");', "robot.ts threw as it loaded: no port"],
  ["process.exit(0);", "robot.ts called process.exit(0) as it loaded"],
  ['await (await import("sd-logic/sweep")).sweep({ file: "robot.ts", ticks: 1 });', "starts a sweep as it loads"],
])("a file that does %s is refused", (outside, message) => {
  expect(projectOf({ outside }).sweep("--ticks 1")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a sweep of logs says when a task is asked something else, and --run-tasks calls its work", () => {
  const project = projectOf({
    outside: `const [ask, plan] = [sd("ask", Boolean), sd("plan", Number)];`,
    nodes: `node({ name: "more", requires: [clock], estimates: [ask], logic: ({ clock }) => ({ ask: clock.tick === 1 }) }),
      task({ name: "planner", requires: [kp], when: ask, output: plan, initial: 0, work: async ({ kp }) => 10 * kp })`,
  });
  project.cli("run", "robot.ts", "--ticks", "4", "--min-ms", "0", "--record", "run.mcap");
  const swept = (...flags) =>
    project.sweep("--logs run.mcap --set kp=0.25 --measure plan --out a.csv --threads 1", ...flags);
  expect(swept().stderr).toContain("run.mcap: on tick 1, the task planner is given kp = 0.25, where the log has 0.5");
  expect(swept("--run-tasks")).toMatchObject({ status: 0, stderr: "" });
  expect(project.read("a.csv")).toContain(",0.25,4,,2.5,");
});
