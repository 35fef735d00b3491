// One measurement of the built package's logs, in a process of its own. It prints its figures as JSON.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { dynamicModel, input, node, random, sd, typed, V } from "../../../dist/index.js";
import { startLive } from "../../../dist/live.js";
import { recordTo, replay, startRecording } from "../../../dist/log.js";

const INPUTS = 10;

/** The standard chain, but its first dimensions are noise from outside, so that no value settles or is short to write. */
function modelOf(dimensions, periodMs) {
  const d = Array.from({ length: dimensions }, (_, i) => sd(`d${i}`, Number));
  const nodes = d.map((own, i) =>
    i < INPUTS
      ? input({ name: `n${i}`, estimates: [own.as("value")], read: () => ({ value: Math.random() }) })
      : node({
          name: `n${i}`,
          requires: [own.past(1, V(0)).as("before"), d[i - 1].as("near"), d[i >> 1].as("far")],
          estimates: [own.as("value")],
          logic: ({ before, near, far }) => ({ value: 0.5 * before + 0.25 * near + 0.125 * far + 1 }),
        }),
  );
  return dynamicModel(nodes, { periodMs });
}

/** 200 objects, of which 5 move on each tick. */
function crowd(periodMs) {
  const things = sd("things", typed());
  const place = (id, random) => ({ id, x: random.range(0, 100), y: random.range(0, 100) });
  const move = node({
    name: "move",
    requires: [things.past(1, V(undefined)), random],
    estimates: [things],
    logic({ things, random }) {
      const next = things?.slice() ?? Array.from({ length: 200 }, (_, id) => place(id, random));
      for (let moved = 0; moved < 5; moved++) {
        const id = Math.floor(random.range(0, 200));
        next[id] = place(id, random);
      }
      return { things: next };
    },
  });
  return dynamicModel([move], { periodMs });
}

/** A Foxglove client in a process of its own. It says when it has its first tick, and ends with the connection. */
const WATCHER = `
const socket = new (require("ws"))(process.argv[1].replace("http:", "ws:"), ["foxglove.websocket.v1"]);
socket.on("message", (data, isBinary) => {
  if (isBinary) return process.connected && process.disconnect();
  const [channel] = JSON.parse(data).channels ?? [];
  if (channel) socket.send(JSON.stringify({ op: "subscribe", subscriptions: [{ id: 1, channelId: channel.id }] }));
});`;

async function watched(machine) {
  const live = await startLive(machine);
  const cwd = new URL(".", import.meta.url);
  const watcher = spawn(process.execPath, ["-e", WATCHER, live.url], {
    cwd,
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const ticking = setInterval(() => machine.tick(), machine.model.periodMs);
  await once(watcher, "disconnect");
  clearInterval(ticking);
  if (watcher.exitCode) throw new Error("The client has failed.");
  return live;
}

const cpuMs = () => Object.values(process.cpuUsage()).reduce((sum, micros) => sum + micros / 1000, 0);

/** Ticks in real time, so that caches are as cold as in the field. */
async function paced(model, ticks, path, live) {
  const machine = model.start();
  const recording = live ? await watched(machine) : path && startRecording(machine, path, { force: true });
  const times = [];
  let cpu = 0;
  // The first second lets the writing thread start.
  const warmUp = 1000 / model.periodMs;
  for (let tick = -warmUp; tick < ticks; tick++) {
    await new Promise((resolve) => setTimeout(resolve, model.periodMs));
    if (tick === 0) cpu = cpuMs();
    const began = performance.now();
    machine.tick();
    if (tick >= 0) times.push(performance.now() - began);
  }
  cpu = cpuMs() - cpu;
  await recording?.close();
  return { times, cpuMs: cpu / ticks };
}

const { task, dimensions, periodMs, ticks, path, from, live } = JSON.parse(process.argv[2]);
const model = dimensions === "crowd" ? crowd(periodMs) : modelOf(dimensions, periodMs);
const tasks = {
  record: async () => ({
    ticks: (await model.run({ ticks, minMs: 0, record: recordTo(path, { force: true }) })).ticks,
  }),
  replay: async () => ({ ticks: (await replay(model, path, { from })).ticks }),
  async again() {
    await replay(model, path, { from });
    const began = performance.now();
    return { ticks: (await replay(model, path, { from })).ticks, ms: performance.now() - began };
  },
  paced: () => paced(model, ticks, path, live),
};
const began = performance.now();
const result = await tasks[task]();
console.log(
  JSON.stringify({ ms: performance.now() - began, ...result, peakMb: process.resourceUsage().maxRSS / 1024 }),
);
