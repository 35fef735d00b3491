// Paints the swarm on a canvas.
import type { Machine } from "sd-logic";
import { disc, line, penFor } from "../page/pen.js";
import { type Phase, robots } from "./dimensions.js";
import { RADIUS, WIDTH } from "./floor.js";

const COLOURS: Record<Phase, string> = { arrive: "#2563eb", work: "#d9480f", leave: "#0f9d76", gone: "#c3cbd8" };

export function draw(canvas: HTMLCanvasElement, machine: Machine): void {
  const pen = penFor(canvas, WIDTH, { x: 0, y: 0 });
  for (const robot of machine.get(robots)) {
    const nose = { x: robot.x + RADIUS * Math.cos(robot.heading), y: robot.y + RADIUS * Math.sin(robot.heading) };
    disc(pen, robot, RADIUS, COLOURS[robot.phase]);
    line(pen, [robot, nose], "white", 0.07);
  }
}
