// Runs the swarm in real time in a browser. `?ticks=N` shows it after N ticks instead.
import { crowd } from "./dimensions.js";
import { draw } from "./draw.js";
import swarm from "./model.js";
import { statusOf } from "./status.js";

const find = <Found extends Element>(selector: string): Found => document.querySelector(selector) as Found;
const slider = find<HTMLInputElement>("input");
const machine = swarm.start({ seed: 1, params: { crowd: slider.valueAsNumber } });

function show(): void {
  draw(find("canvas"), machine);
  find("#status").textContent = statusOf(machine);
  find("output").textContent = slider.value;
  requestAnimationFrame(show);
}

slider.addEventListener("input", () => machine.set(crowd, slider.valueAsNumber));

const ticks = Number(new URLSearchParams(location.search).get("ticks"));
do machine.tick();
while (machine.ticks < ticks);
show();
if (!ticks) await machine.run();
