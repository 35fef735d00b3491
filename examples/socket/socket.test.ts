import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { dynamicModel, lang, output } from "sd-logic";
import { recordTo, replay } from "sd-logic/log";
import { expect, onTestFinished, test } from "vitest";
import { folder, linkedProject, ROOT } from "../../test/support/project.js";
import { age, controllerOf, halted, hasHalted, power, speed } from "./controller.js";
import { HOST } from "./wire.js";

const script = (name) => join(ROOT, "examples/socket", name);
/** A timeout that a busy machine will not reach by accident. */
const PATIENT_MS = 60_000;
const moving = lang({ requires: [speed], logic: ({ speed }) => speed > 50 });

/** Starts the real plant. `report` resolves to what it says as it ends. */
async function startPlant(...args) {
  const child = spawn(process.execPath, ["--import", "tsx", script("plant.ts"), ...args], { cwd: ROOT });
  onTestFinished(() => child.kill("SIGKILL"));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const port = Number((await lines.next()).value);
  return { child, port, report: async () => (await lines.next()).value };
}

/** A plant that only says `greeting`. `heard` resolves to every command once the controller hangs up. */
async function mutePlant(greeting) {
  const server = createServer().listen(0, HOST);
  onTestFinished(() => server.close());
  await once(server, "listening");
  const heard = once(server, "connection").then(async ([socket]) => {
    socket.write(greeting);
    return (await socket.toArray()).join("").trim().split("\n").map(Number);
  });
  return { port: server.address().port, heard };
}

test("the example drives its plant, and cuts the power when that goes silent", () => {
  const { status, stdout } = linkedProject().tsx(script("main.ts"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/No reading for \w+ ms: power cut\.\n/);
  expect(stdout).toMatch(/plant: .* the last was 0\n/);
});

test("spins the motor up, and the fail-safe cuts the power when a node throws", async () => {
  const { port, report } = await startPlant();
  const { nodes, periodMs } = controllerOf(port, PATIENT_MS);
  const fault = output({
    name: "fault",
    requires: [moving.as("moving")],
    write({ moving }) {
      if (moving) throw new Error("broken");
    },
  });
  await expect(dynamicModel([...nodes, fault], { periodMs }).run()).rejects.toThrow("broken");
  expect(await report()).toMatch(/peak power of 1\.00; the last was 0$/);
});

test.each(["SIGKILL", "SIGSTOP"])("halts when the plant's process gets %s", async (signal) => {
  const { child, port } = await startPlant();
  const { nodes, periodMs } = controllerOf(port, 500);
  const saboteur = output({ name: "saboteur", requires: [], write: () => child.kill(signal) });
  const machine = await dynamicModel([...nodes, saboteur], { periodMs }).run({ until: hasHalted });
  expect(machine.get(age)).toBeGreaterThan(500);
  expect(machine.get(power)).toBe(0);
});

test("never powers a plant that sends only garbage", async () => {
  const { port, heard } = await mutePlant("NaN\n\nfast\n");
  await controllerOf(port, 50).run({ until: hasHalted });
  expect(await heard).toEqual([0, 0]);
});

test("a halt replays exactly, with no plant", async () => {
  const { port, heard } = await mutePlant("10\n");
  const log = join(folder(), "run.mcap");
  const machine = await controllerOf(port, 300).run({ until: hasHalted, record: recordTo(log) });
  expect(machine.get(halted)).toBe(true);
  expect((await heard).slice(-2)).toEqual([0, 0]);
  await expect(replay(controllerOf(port, 300), log)).resolves.toBeDefined();
  await expect(replay(controllerOf(port, PATIENT_MS), log)).rejects.toMatchObject({ tick: machine.ticks - 1 });
});
