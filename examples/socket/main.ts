// Starts the plant in another process and controls it in real time, until it goes silent or Ctrl-C.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { age, controllerOf, halted, hasHalted, power, speed } from "./controller.js";

/** The plant's sensor fails after three seconds' worth of commands. */
const SILENT_AFTER = 150;
const TIMEOUT_MS = 250;

const script = fileURLToPath(new URL("plant.ts", import.meta.url));
// Detached, so that Ctrl-C reaches only the controller, and the plant lives to hear its last command.
const plant = spawn(process.execPath, [...process.execArgv, script, String(SILENT_AFTER)], {
  stdio: ["ignore", "pipe", "inherit"],
  detached: true,
});
const interrupted = new AbortController();
process.on("SIGINT", () => interrupted.abort()).on("exit", () => plant.kill());
const lines = createInterface({ input: plant.stdout });
const [port] = await once(lines, "line");
lines.on("line", console.log);

const machine = controllerOf(Number(port), TIMEOUT_MS).start();
const report = (): void => {
  if (machine.ticks > 0)
    console.log(`speed ${machine.get(speed).toFixed(1)} rad/s, power ${machine.get(power).toFixed(2)}`);
};
const reporter = setInterval(report, 250).unref();
await machine.run({ until: hasHalted, signal: interrupted.signal });
clearInterval(reporter);
const silent = machine.ticks > 0 && machine.get(halted);
console.log(silent ? `No reading for ${machine.get(age).toFixed(0)} ms: power cut.` : "Interrupted: power cut.");
