// One measurement of the built package's logs, in a process of its own. It prints its figures as JSON.
import { dynamicModel, input, node, sd, V } from "../../../dist/index.js";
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

const cpuMs = () => Object.values(process.cpuUsage()).reduce((sum, micros) => sum + micros / 1000, 0);

/** Ticks in real time, so that caches are as cold as in the field. */
async function paced(model, ticks, path) {
  const machine = model.start();
  const recording = path && startRecording(machine, path, { force: true });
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

const { task, dimensions, periodMs, ticks, path } = JSON.parse(process.argv[2]);
const model = modelOf(dimensions, periodMs);
const tasks = {
  record: async () => ({
    ticks: (await model.run({ ticks, minMs: 0, record: recordTo(path, { force: true }) })).ticks,
  }),
  replay: async () => ({ ticks: (await replay(model, path)).ticks }),
  paced: () => paced(model, ticks, path),
};
const began = performance.now();
const result = await tasks[task]();
console.log(
  JSON.stringify({ ...result, ms: performance.now() - began, peakMb: process.resourceUsage().maxRSS / 1024 }),
);
