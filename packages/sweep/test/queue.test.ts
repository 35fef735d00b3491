import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { connect, createServer } from "node:net";
import { hostname } from "node:os";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, test } from "vitest";
import { findProgram } from "../../../test/support/programs.js";
import { folder, installedProject, linkedProject } from "../../../test/support/project.js";
import { freePort } from "../../../tools/bench/src/port.js";
import { PREFIX } from "../src/queue/protocol.js";
import { startRedis } from "./redis.js";
import { atEnd, BOUNDED, gate, launch, plant, rowsOf, SENSOR, until, wordsOf } from "./support.js";

const program = findProgram("redis-server", "valkey-server");
const ORDINARY = ["~sd-logic:*", "+@all", "-@dangerous"];
const PASSWORD = "s3cret#/word";

async function serve(port = undefined, settings = {}) {
  const server = await startRedis(program, folder(), PASSWORD, port, settings);
  const admin = new Redis(server.url, { lazyConnect: true }).on("error", () => {});
  atEnd(() => admin.disconnect());
  atEnd(server.kill);
  return { ...server, admin };
}

/** Listens on loopback until the test ends, and gives the port. */
async function listen(onSocket) {
  const server = createServer((socket) => onSocket(socket.on("error", () => {})));
  atEnd(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

const hear = (started, text) => until(() => expect(started.stderr).toContain(text));

const startWorker = (project, { url }, more = "") =>
  launch(project, `worker robot.ts --threads 1 --queue ${url}${more}`);

const LINE = "sweep robot.ts --ticks 30 --seeds 1..100 --set n=0,1,2 --set kp=0.5,2.5 --measure x --minimize error";
const GATED = { "robot.ts": plant({ inside: gate(1), nodes: BOUNDED }) };

/** By the model's source and the command, what a sweep gives on threads. */
const onThreads = new Map();

/** Checks a sweep that went through the queue against the same on threads. */
async function expectAsOnThreads(project, started, line) {
  const resultOf = async (it) => ({ status: await it.ended, stdout: it.stdout, file: project.read("a.csv") });
  const queued = await resultOf(started);
  const key = project.read("robot.ts") + line;
  if (!onThreads.has(key)) onThreads.set(key, resultOf(launch(project, `${line} --threads 1 --out a.csv`)));
  expect(queued).toEqual(await onThreads.get(key));
  expect(started.stderr).not.toContain("s3cret");
}

// These mostly wait, for locks to expire and for servers to be found.
describe.skipIf(!program).concurrent("through a queue", () => {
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
      await launch(project, `run robot.ts --ticks 9 --seed ${seed} --record field/${seed}.mcap`).ended;
    cpSync(project.path("field/1.mcap"), remote.path("field/2.mcap"));
    const line = "sweep robot.ts --logs field --set kp=0.1,0.2 --measure x";
    startWorker(remote, server, " --logs field");
    const lacking = launch(project, `${line} --out a.csv --queue ${server.url}`);
    expect(await lacking.ended).toBe(1);
    expect(rowsOf(project.read("a.csv")).map(({ error }) => error)).toEqual(["", "Log_not_found", "", "Log_not_found"]);

    cpSync(project.path("field/2.mcap"), remote.path("field/deep/other.mcap"));
    await expectAsOnThreads(project, launch(project, `${line} --out a.csv --queue ${server.url}`), line);
  });

  test("a search and a tuning give what they do on threads", async () => {
    const server = await serve();
    const project = linkedProject({
      "robot.ts": plant({ inside: "if (Math.abs(kp - 1.3) < 0.02) x = 99;", nodes: BOUNDED }),
    });
    startWorker(project, server);
    for (const [flags, out, verdict] of [
      ["--set kp=0..2", "a.mcap --force", "Found a failure"],
      ["--set kp=0..2 --minimize error --budget 12", "a.json", "Tuned"],
    ]) {
      const line = `search robot.ts --ticks 5 ${flags} --threads 1 --out ${out}`;
      const printed = [];
      for (const more of ["", ` --queue ${server.url}`]) {
        const started = launch(project, line + more);
        printed.push([await started.ended, started.stdout]);
      }
      expect(printed[0][1]).toContain(verdict);
      expect(printed[1]).toEqual(printed[0]);
    }
  });

  test("a worker refuses a job of another fingerprint or shape, and goes on", async () => {
    const server = await serve();
    const worker = startWorker(linkedProject({ "robot.ts": plant() }), server);
    await hear(worker, "fingerprint is");
    const [, code] = /fingerprint is (\w+)/.exec(worker.stderr);
    const queue = new Queue(code, { connection: server.admin, prefix: PREFIX });
    await queue.add("batch", { code: "other" });
    await hear(worker, "the job's fingerprint differs");
    await queue.add("batch", { code, cases: "all" });
    await hear(worker, "the job is not a batch of cases");
    await queue.close();
  });

  test("one sweep outlasts an eviction and a failover, as an ordinary user", async () => {
    const [old, next] = await Promise.all([serve(), serve()]);
    for (const { admin } of [old, next]) await admin.acl("SETUSER", "robot", "on", ">pw", ...ORDINARY);
    // As with a name in DNS, open connections stay where they are.
    let primary = old;
    const port = await listen((socket) =>
      socket.pipe(connect(primary.port, "127.0.0.1").on("error", () => {})).pipe(socket),
    );
    const url = `redis://robot:pw@127.0.0.1:${port}`;
    const project = linkedProject(GATED);
    const sweep = launch(project, `${LINE} --out a.csv --queue ${url}`);
    await until(async () => expect(await old.admin.del(await old.admin.keys("*:wait"))).toBe(1));
    startWorker(project, { url });
    await until(() => expect(existsSync(project.path("waiting"))).toBe(true));
    primary = next;
    await old.admin.replicaof("127.0.0.1", next.port);
    project.write({ go: "" });
    await expectAsOnThreads(project, sweep, LINE);
    expect(sweep.stderr).toContain("says: READONLY");
  });

  test("a cluster of one node will do, and a worker on another engine is named", async () => {
    const server = await serve(undefined, { "cluster-enabled": "yes", "cluster-port": await freePort() });
    await server.admin.call("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
    await until(async () => expect(await server.admin.cluster("INFO")).toContain("cluster_state:ok"));
    const project = linkedProject({ "robot.ts": plant() });
    const node = process.env.NEWEST_NODE;
    const worker = launch(project, `worker robot.ts --threads 1 --queue ${server.url}`, node);
    const sweep = launch(project, `sweep robot.ts --ticks 1 --seeds 1..9 --queue ${server.url}`);
    expect(await sweep.ended).toBe(0);
    const named = sweep.stderr.split(`the worker on ${hostname()} runs Node.js`).length - 1;
    expect(named).toBe(node && node !== process.execPath ? 1 : 0);
    expect(worker.stderr).toMatch(/^Waiting for cases.*\n$/);
  });

  test.each([
    ["sweep robot.ts --ticks 1", "wrong", [], "WRONGPASS"],
    ["worker robot.ts", "wrong", [], "WRONGPASS"],
    ["sweep robot.ts --ticks 1", "hunter2", ["-lpush"], "Its user needs"],
    ["worker robot.ts", "hunter2", ["-bzpopmin"], "NOPERM.*Its user needs"],
  ])("%s ends with the reason, and prints no password (%s, %j)", async (line, password, denied, reason) => {
    const { port, admin } = await serve();
    await admin.acl("SETUSER", "robot", "on", `>${password}`, ...ORDINARY, ...denied);
    const started = launch(
      linkedProject({ "robot.ts": plant() }),
      `${line} --queue redis://robot:hunter2@127.0.0.1:${port}`,
    );
    expect(await started.ended).toBe(2);
    expect(started.stderr).toMatch(
      new RegExp(`^(Waiting.*\n)?error: redis://127.0.0.1:\\d+ refuses the connection: .*${reason}.*\n$`),
    );
    expect(started.stdout + started.stderr).not.toContain("hunter2");
  });
});

test("TLS greets the server by its name, and ends if that speaks something else", async () => {
  let greeting = "";
  const port = await listen((socket) =>
    socket.once("data", (data) => {
      greeting = `${data}`;
      socket.end("-ERR Protocol error\r\n");
    }),
  );
  const worker = startWorker(linkedProject({ "robot.ts": plant() }), { url: `rediss://localhost:${port}` });
  expect(await worker.ended).toBe(2);
  expect([greeting, worker.stderr]).toEqual([
    expect.stringContaining("localhost"),
    expect.stringContaining("use redis://"),
  ]);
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
