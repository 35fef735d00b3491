// Runs the robot in real time in a browser. `?ticks=N` shows it after N ticks instead.

import { leftEncoder, type Mode, mode, type Point, pose, rightEncoder } from "./dimensions.js";
import { draw, placeOf } from "./draw.js";
import robot, { modeSwitch, pointer } from "./robot.js";
import { statusOf } from "./status.js";

const TRAIL_POINTS = 1500;

const find = <Found extends Element>(selector: string): Found => document.querySelector(selector) as Found;
const canvas = find<HTMLCanvasElement>("canvas");
const buttons = [...document.querySelectorAll("button")];
const machine = robot.start({ seed: 1 });
const trail: Point[] = [];

function extendTrail(): void {
  if (trail.at(-1) !== machine.get(pose) && trail.push(machine.get(pose)) > TRAIL_POINTS) trail.shift();
}

function show(): void {
  extendTrail();
  draw(canvas, machine, trail);
  find("#status").textContent = statusOf(machine);
  find<HTMLMeterElement>("#left").value = Math.abs(machine.get(leftEncoder));
  find<HTMLMeterElement>("#right").value = Math.abs(machine.get(rightEncoder));
  for (const button of buttons) button.ariaPressed = String(button.value === machine.get(mode));
  requestAnimationFrame(show);
}

for (const button of buttons) button.addEventListener("click", () => modeSwitch.push(button.value as Mode));
canvas.addEventListener("click", (event) => {
  pointer.push(placeOf(event, canvas));
  modeSwitch.push("visit");
});

const ticks = Number(new URLSearchParams(location.search).get("ticks"));
do {
  machine.tick();
  extendTrail();
} while (machine.ticks < ticks);
show();
if (!ticks) await machine.run();
