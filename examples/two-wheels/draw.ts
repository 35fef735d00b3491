// Paints the robot's world on a canvas, in metres with y up.
import type { Machine } from "sd-logic";
import { disc, line, type Pen, penFor } from "../page/pen.js";
import { AXLE } from "./body.js";
import { aim, destination, mode, type Point, type Pose, pose } from "./dimensions.js";
import { PATH } from "./path.js";

/** The width in view, in metres. */
const WIDTH = 8;
const COLOURS = { grid: "#e6eaf0", path: "#c3cbd8", trail: "#2563eb", goal: "#d9480f", robot: "#1b2330" };

/** The place in the world that was clicked. */
export function placeOf({ offsetX, offsetY }: MouseEvent, { clientWidth, clientHeight }: HTMLCanvasElement): Point {
  const scale = clientWidth / WIDTH;
  return { x: (offsetX - clientWidth / 2) / scale, y: (clientHeight / 2 - offsetY) / scale };
}

function drawGrid(pen: Pen): void {
  pen.fillStyle = COLOURS.grid;
  for (let metre = -WIDTH / 2; metre <= WIDTH / 2; metre++) {
    pen.fillRect(metre - 0.005, -WIDTH / 2, 0.01, WIDTH);
    pen.fillRect(-WIDTH / 2, metre - 0.005, WIDTH, 0.01);
  }
}

function drawRobot(pen: Pen, { x, y, heading }: Pose): void {
  pen.save();
  pen.translate(x, y);
  pen.rotate(heading);
  disc(pen, { x: 0, y: 0 }, 0.135, COLOURS.trail);
  disc(pen, { x: 0.075, y: 0 }, 0.03, "white");
  pen.fillStyle = COLOURS.robot;
  for (const side of [-1, 1]) pen.fillRect(-0.085, (side * AXLE) / 2 - 0.025, 0.17, 0.05);
  pen.restore();
}

export function draw(canvas: HTMLCanvasElement, machine: Machine, trail: readonly Point[]): void {
  const pen = penFor(canvas, WIDTH, { x: 0, y: 0 });
  drawGrid(pen);
  line(pen, [...PATH, ...PATH.slice(0, 2)], COLOURS.path, 0.09);
  line(pen, trail, COLOURS.trail, 0.02);
  if (machine.get(mode) !== "stop") {
    const goal = machine.get(mode) === "follow" ? machine.get(aim) : machine.get(destination);
    line(pen, [machine.get(pose), goal], COLOURS.goal, 0.01);
    disc(pen, goal, 0.05, COLOURS.goal);
  }
  drawRobot(pen, machine.get(pose));
}
