import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { linkedProject } from "../../../test/support/project.js";
import { gate, launch, plant, rowsOf, until, wordsOf } from "./support.js";

test.each([
  [
    "--timeout 3",
    [
      ["throw null;", "Node_failed"],
      ["const f = (): number => f() + 1; f();", "Node_failed"],
      ["for (;;);", "Timed_out"],
      ['execFileSync("sleep", ["20"]);', "Timed_out"],
      ["process.exit(0);", "Exited"],
    ],
  ],
  [
    "--memory 64",
    [
      ['process.kill(process.pid, "SIGKILL"); for (;;);', "Exited"],
      ["for (const all = []; ; ) all.push(new Array(1e4).fill(0.5));", "Out_of_memory"],
      ["for (const all = []; ; ) all.push(Buffer.alloc(1e7, 1));", "Out_of_memory"],
    ],
  ],
])("under %s, a case that throws, hangs, exits or fills memory is a row, and spoils no other", (flags, bad) => {
  const outside = 'import { execFileSync } from "node:child_process";';
  const faults = new Map(bad.map((fault, i) => [5 + 7 * i, fault]));
  const inside = Array.from(faults, ([n, [code]]) => `if (n === ${n}) { ${code} }`).join("\n");
  const { cli, read } = linkedProject({ "robot.ts": plant({ outside, inside }) });
  const values = Array.from({ length: 40 }, (_, n) => n);
  const ran = cli(
    ...wordsOf(`sweep robot.ts --ticks 5 --set n=${values} --measure x --threads 2 --out a.csv ${flags}`),
  );
  expect(ran).toMatchObject({ status: 1, stdout: expect.stringContaining(`Ran 40 cases; ${bad.length} failed.`) });
  const rows = rowsOf(read("a.csv"));
  expect(rows.map((row) => [row.n, row.error, row["x.last"]])).toEqual(
    values.map((n) => (faults.has(n) ? [`${n}`, faults.get(n)[1], ""] : [`${n}`, "", rows[0]["x.last"]])),
  );
});

const LINE = "sweep robot.ts --ticks 3 --seeds 1..50 --set n=0,1,2 --measure x --minimize error --threads 1";
/** By format, what the sweep gives if nothing stops it. */
const unbroken = {};

test.each([
  ["SIGINT", "csv"],
  ["SIGKILL", "csv"],
  ["SIGINT", "html"],
])("after %s, --resume runs only the rest, to the same %s", async (signal, format) => {
  const inside = `if (clock.tick === 0) fs.appendFileSync("ran", \`\${n}\`); ${gate(2)} if (n === 0 && x > 0.78) throw new Error("far");`;
  const project = linkedProject({ "robot.ts": plant({ inside }) });
  const { read, write, path } = project;
  const out = `a.${format}`;
  const cli = (more) => project.cli(...wordsOf(`${LINE} --out ${out}${more}`));
  const first = launch(project, `${LINE} --out ${out}`);
  await until(() => expect([existsSync(path("waiting")), read(`${out}.resume`).includes("far")]).toEqual([true, true]));
  first.child.kill(signal);
  expect(await first.ended).toBe(signal === "SIGINT" ? 130 : null);
  const kept = format === "csv" ? rowsOf(read(out)).length : Number(/Stopped after (\d+)/.exec(read(out))[1]);
  if (signal === "SIGINT") expect(first.stdout).toContain(`Stopped after ${kept} of 150 cases`);
  expect(kept).toBeGreaterThan(0);

  write({ go: "", ran: "" });
  if (signal === "SIGKILL") {
    expect(cli(" --resume --seeds 51")).toMatchObject({ status: 2, stderr: expect.stringContaining("other cases") });
    write({ "robot.ts": plant() });
    expect(cli(" --resume")).toMatchObject({ status: 2, stderr: expect.stringContaining("code changed") });
    write({ "robot.ts": plant({ inside }) });
  }
  const resumed = { ...cli(" --resume"), stderr: "", file: read(out) };
  expect(read("ran").length).toBeLessThanOrEqual(150 - kept);
  expect(readdirSync(project.dir)).not.toContain(`${out}.resume`);
  unbroken[format] ??= { ...cli(""), stderr: "", status: 1, file: read(out) };
  expect(resumed).toEqual(unbroken[format]);
});

test("a sweep keeps nothing of its cases, so many fit a small heap", () => {
  const { node, bin, read } = linkedProject({ "robot.ts": plant() });
  const line = "sweep robot.ts --ticks 1 --seeds 1..200000 --measure x,error --minimize error --out a.csv";
  expect(node(["--max-old-space-size=40", bin, ...wordsOf(line)]).status).toBe(0);
  expect(read("a.csv").split("\n")).toHaveLength(200_002);
});
