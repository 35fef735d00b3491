// The example over a real pair of ptys. socat is the cable, so ending it pulls the plug.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { recordTo, replay } from "sd-logic/log";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { findProgram } from "../../test/support/programs.js";
import { folder, ROOT } from "../../test/support/project.js";
import { controllerOf, mode, power, speed } from "./controller.js";
import { numberIn } from "./link.js";

const poll = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

function start(program, ...args) {
  const child = spawn(program, args, { cwd: ROOT });
  onTestFinished(() => child.kill("SIGKILL"));
  const lines = [];
  child.stdout.on("data", (data) => lines.push(...String(data).trim().split("\n")));
  return { child, last: () => lines.at(-1) };
}
const script = (name, port) => start(process.execPath, "--import", "tsx", `examples/serial/${name}.ts`, port);

function bench() {
  const [host, device] = ["host", "device"].map((name) => join(folder(), name));
  async function plug() {
    const { child } = start("socat", ...[host, device].map((path) => `pty,raw,echo=0,link=${path}`));
    await poll(() => existsSync(host) && existsSync(device)).toBe(true);
    return () => child.kill() && once(child, "exit");
  }
  return { host, plug, board: script("board", device) };
}

test("a line that was cut, joined or garbled has no number", () => {
  expect(["S1.5\r", "S-2", "1.5", "S", "S0.7S0.5", "P1", "SNaN"].map((line) => numberIn(line, "S"))).toEqual([
    1.5,
    -2,
    ...Array(5).fill(undefined),
  ]);
});

describe.runIf(findProgram("socat"))("over ptys", () => {
  test("it waits for the cable, stops on a stale link, goes on after a replug, and replays", async () => {
    const complaints = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => complaints.mockRestore());
    const { host, plug, board } = bench();
    const [machine, ended, log] = [controllerOf(host).start(), new AbortController(), join(folder(), "run.mcap")];
    const run = machine.run({ signal: ended.signal, record: recordTo(log) });
    onTestFinished(() => ended.abort());
    const now = () => machine.ticks > 0 && [machine.get(mode), machine.get(power) > 0];
    await poll(now).toEqual(["waiting", false]);
    await poll(() => complaints.mock.calls.join()).toContain(host);

    const unplug = await plug();
    await poll(() => Math.abs(machine.get(speed) - 100)).toBeLessThan(5);
    board.child.kill("SIGSTOP");
    await poll(now).toEqual(["waiting", false]);
    board.child.kill("SIGCONT");
    await poll(now).toEqual(["driving", true]);
    await poll(board.last).toMatch(/^command: power 0\.\d/);

    await unplug();
    await poll(now).toEqual(["waiting", false]);
    await poll(board.last).toMatch(/power 0$/);
    await plug();
    await poll(board.last).toMatch(/^command: power 0\.\d/);

    ended.abort();
    await run;
    await poll(board.last).toBe("command: power 0");
    expect((await replay(controllerOf("no such port"), log)).ticks).toBe(machine.ticks);
  });

  test.each([
    ["SIGTERM", "command: power 0"],
    ["SIGKILL", "timeout: power 0"],
  ])("on %s the board's last word is %s", async (signal, word) => {
    const { host, plug, board } = bench();
    await plug();
    const { child } = script("main", host);
    await poll(board.last).toMatch(/^command: power 0\.[3-9]/);
    child.kill(signal);
    await poll(board.last).toBe(word);
  });
});
