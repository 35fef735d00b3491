// Paints the arena.
import type { Machine } from "sd-logic";
import { disc, line, type Pen, penFor } from "../page/pen.js";
import { HEIGHT, HOME, REACH, ROBOT_RADIUS, WIDTH } from "./arena.js";
import * as d from "./dimensions.js";
import type { Point } from "./geometry.js";
import { CAMERA } from "./world.js";

const COLOURS = {
  home: "#d3f0dc",
  rock: "#8b95a5",
  ball: "#e06c00",
  trail: "#b7cbf5",
  route: "#2563eb",
  sight: "#f7d04a30",
  claw: "#1b2330",
  stopped: "#d1242f",
};

/** In the robot's own frame, where it faces along x. */
function drawRobot(pen: Pen, machine: Machine): void {
  const { x, y, heading } = machine.get(d.pose);
  pen.translate(x, y);
  pen.rotate(heading);
  pen.beginPath();
  pen.moveTo(0, 0);
  pen.arc(0, 0, CAMERA.range, -CAMERA.halfAngle, CAMERA.halfAngle);
  pen.fillStyle = COLOURS.sight;
  pen.fill();
  const gape = 0.13 - 0.06 * machine.get(d.jaw);
  for (const side of [-1, 1]) {
    const finger = [0, 0.7, 1.25].map((along, i) => ({ x: along * REACH, y: side * gape * Math.min(i, 1) }));
    line(pen, finger, COLOURS.claw, 0.03);
  }
  disc(pen, { x: 0, y: 0 }, ROBOT_RADIUS, machine.get(d.emergency) ? COLOURS.stopped : COLOURS.route);
  disc(pen, { x: 0.08, y: 0 }, 0.035, "white");
}

export function draw(
  canvas: HTMLCanvasElement,
  machine: Machine,
  trail: readonly Point[],
  ahead: readonly Point[],
): void {
  const pen = penFor(canvas, WIDTH, { x: WIDTH / 2, y: HEIGHT / 2 });
  disc(pen, HOME, HOME.radius, COLOURS.home);
  line(pen, trail, COLOURS.trail, 0.02);
  for (const rock of machine.get(d.rocks)) disc(pen, rock, rock.radius, COLOURS.rock);
  pen.setLineDash([0.08, 0.06]);
  line(pen, [machine.get(d.pose), ...ahead], COLOURS.route, 0.02);
  pen.setLineDash([]);
  for (const ball of machine.get(d.balls)) disc(pen, ball, 0.06, COLOURS.ball);
  drawRobot(pen, machine);
}
