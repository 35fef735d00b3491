import { cpSync, existsSync } from "node:fs";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { findProgram } from "../../../test/support/programs.js";
import { folder, installedProject, linkedProject } from "../../../test/support/project.js";
import { startRedis } from "./redis.js";
import { BOUNDED, gate, launch, plant, rowsOf, SENSOR, until, wordsOf } from "./support.js";

const program = findProgram("redis-server", "valkey-server");
const PASSWORD = "s3cret#/word";

async function serve(port = undefined) {
  const server = await startRedis(program, folder(), PASSWORD, port);
  onTestFinished(server.kill);
  return server;
}

const hear = (started, text) => until(() => expect(started.stderr).toContain(text));

const startWorker = (project, { url }, more = "") =>
  launch(project, `worker robot.ts --threads 1 --queue ${url}${more}`);

const LINE = "sweep robot.ts --ticks 30 --seeds 1..100 --set n=0,1,2 --set kp=0.5,2.5 --measure x --minimize error";
const GATED = { "robot.ts": plant({ inside: gate(1), nodes: BOUNDED }) };

/** Checks a sweep that went through the queue against the same on threads. */
async function expectAsOnThreads(project, started, line) {
  const queued = { status: await started.ended, stdout: started.stdout, file: project.read("a.csv") };
  const { status, stdout } = project.cli(...wordsOf(`${line} --out a.csv`));
  expect(queued).toEqual({ status, stdout, file: project.read("a.csv") });
  expect(started.stderr).not.toContain("s3cret");
}

describe.skipIf(!program)("through a queue", () => {
  test("a sweep waits for workers of its own code, and gives the file that threads do", async () => {
    const server = await serve();
    const files = {
      "robot.ts": plant({ inside: "if (n === 2 && x > 0.545 && x < 0.55) process.exit(3);", nodes: BOUNDED }),
    };
    const project = linkedProject(files);
    const sweep = launch(project, `${LINE} --out a.csv --queue ${server.url}`);
    await hear(sweep, `no worker on redis://127.0.0.1:${server.port}. Waiting`);
    const stranger = startWorker(linkedProject({ "robot.ts": plant() }), server);
    await Promise.all([hear(stranger, "whose code differs"), hear(sweep, "the code of 1 differs")]);
    const workers = [stranger, startWorker(linkedProject(files), server), startWorker(linkedProject(files), server)];
    await expectAsOnThreads(project, sweep, LINE);
    expect(new Set(rowsOf(project.read("a.csv")).map(({ error }) => error))).toEqual(
      new Set(["", "Invariant_broken", "Exited"]),
    );

    await Promise.all(workers.map((worker) => hear(worker, "Waiting for cases")));
    for (const { child } of workers) child.kill("SIGINT");
    expect(await Promise.all(workers.map(({ ended }) => ended))).toEqual([0, 0, 0]);
    expect(stranger.stderr).toContain("Stopped after 0 cases.");
    expect(workers.map(({ stderr }) => stderr).join()).not.toContain("s3cret");
  });

  test.each(["worker", "server", "sweep"])(
    "no case is lost or doubled if the %s is killed in mid-batch",
    async (victim) => {
      const server = await serve();
      const project = linkedProject(GATED);
      const line = `${LINE} --out a.csv --queue ${server.url}`;
      const worker = startWorker(project, server);
      let sweep = launch(project, line);
      await until(() => expect(existsSync(project.path("waiting"))).toBe(true));
      if (victim === "server") await server.kill();
      else {
        const { child, ended } = victim === "worker" ? worker : sweep;
        child.kill("SIGKILL");
        await ended;
      }
      project.write({ go: "" });
      if (victim === "worker") startWorker(project, server);
      if (victim === "sweep") sweep = launch(project, `${line} --resume`);
      if (victim === "server") await hear(sweep, "cannot reach").then(() => serve(server.port));
      await expectAsOnThreads(project, sweep, LINE);
    },
  );

  test("a worker finds logs under its folder by their bytes, whatever their names", async () => {
    const server = await serve();
    const [project, remote] = [0, 1].map(() => linkedProject({ "robot.ts": plant(SENSOR) }));
    for (const seed of [1, 2])
      project.cli(...wordsOf(`run robot.ts --ticks 9 --seed ${seed} --record field/${seed}.mcap`));
    cpSync(project.path("field/1.mcap"), remote.path("field/2.mcap"));
    const line = "sweep robot.ts --logs field --set kp=0.1,0.2 --measure x";
    startWorker(remote, server, " --logs field");
    const lacking = launch(project, `${line} --out a.csv --queue ${server.url}`);
    expect(await lacking.ended).toBe(1);
    expect(rowsOf(project.read("a.csv")).map(({ error }) => error)).toEqual(["", "Log_not_found", "", "Log_not_found"]);

    cpSync(project.path("field/2.mcap"), remote.path("field/deep/other.mcap"));
    await expectAsOnThreads(project, launch(project, `${line} --out a.csv --queue ${server.url}`), line);
  });

  test("a worker refuses a job of another fingerprint or shape, and goes on", async () => {
    const server = await serve();
    const worker = startWorker(linkedProject({ "robot.ts": plant() }), server);
    await hear(worker, "fingerprint is");
    const [, code] = /fingerprint is (\w+)/.exec(worker.stderr);
    const connection = new Redis(server.url);
    onTestFinished(() => connection.disconnect());
    const queue = new Queue(code, { connection, prefix: "sd-logic" });
    await queue.add("batch", { code: "other" });
    await hear(worker, "the job's fingerprint differs");
    await queue.add("batch", { code, cases: "all" });
    await hear(worker, "the job is not a batch of cases");
    await queue.close();
  });

  test.each(["sweep robot.ts --ticks 1", "worker robot.ts"])(
    "%s ends on a wrong password, and does not print it",
    async (line) => {
      const { port } = await serve();
      const started = launch(
        linkedProject({ "robot.ts": plant() }),
        `${line} --queue redis://:hunter2@127.0.0.1:${port}`,
      );
      expect(await started.ended).toBe(2);
      expect(started.stderr).toMatch(/^error: redis:\/\/127.0.0.1:\d+ refuses the connection: WRONGPASS.*\n$/);
      expect(started.stdout + started.stderr).not.toContain("hunter2");
    },
  );
});

test("an address that cannot be read is not printed", () => {
  const ran = linkedProject().cli(...wordsOf("sweep robot.ts --ticks 1 --queue redis://:hunter#2@127.0.0.1"));
  expect(ran).toMatchObject({ status: 2, stderr: expect.stringContaining("percent-encoded") });
  expect(ran.stderr).not.toContain("hunter");
});

test("the installed package sweeps without the queue's packages, and says how to get them", () => {
  const { cli } = installedProject({ "robot.ts": plant() });
  expect(cli(...wordsOf("sweep robot.ts --ticks 1")).status).toBe(0);
  expect(cli(...wordsOf("worker robot.ts --queue redis://127.0.0.1:1"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("npm install bullmq@6 ioredis"),
  });
});
