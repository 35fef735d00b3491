// Runs the robot in real time in a browser. `?seed=S` picks the arena, and `?ticks=N` shows it after N ticks flat out.
import { emergency, phase, pose, route } from "./dimensions.js";
import { draw } from "./draw.js";
import type { Point } from "./geometry.js";
import { remotePlanner } from "./remote.js";
import { robotWith, stopButton } from "./robot.js";
import { statusOf } from "./status.js";
import { leg } from "./travel.js";

const find = <Found extends Element>(selector: string): Found => document.querySelector(selector) as Found;
const query = new URLSearchParams(location.search);
const [seed, ticks] = [Number(query.get("seed") ?? 1), Number(query.get("ticks"))];

const script = new Blob([find("#worker").textContent ?? ""], { type: "text/javascript" });
const worker = new Worker(URL.createObjectURL(script));
const machine = robotWith(remotePlanner((call) => worker.postMessage(call, [call.port]))).start({ seed });

const trail: Point[] = [];

function extendTrail(): void {
  if (trail.at(-1)?.x !== machine.get(pose).x) trail.push(machine.get(pose));
}

function show(): void {
  extendTrail();
  // `leg` is local to the step that drives, so it has no value while the robot does anything else.
  const next = machine.history().find(leg);
  draw(find("canvas"), machine, trail, next === undefined ? [] : machine.get(route).slice(next));
  find("#status").textContent = statusOf(machine);
  find("#stop").ariaPressed = String(machine.get(emergency));
  for (const chip of find("#phases").children) chip.ariaCurrent = String(chip.textContent === machine.get(phase));
  requestAnimationFrame(show);
}

find("#stop").addEventListener("click", () => stopButton.push(!machine.get(emergency)));
find("#next").addEventListener("click", () => location.assign(`?seed=${seed + 1}`));

do {
  await machine.run({ ticks: 1, minMs: 0 });
  extendTrail();
} while (machine.ticks < ticks);
show();
if (!ticks) await machine.run();
