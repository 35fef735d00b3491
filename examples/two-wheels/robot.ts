// The whole robot. It knows nothing of Node.js or the browser.
import { every, input, instance, latest, model } from "sd-logic";
import { body } from "./body.js";
import { destination, type Mode, mode, type Point } from "./dimensions.js";
import { driver } from "./driver.js";
import { planner } from "./planner.js";
import { wheel } from "./wheel.js";

/** Whoever drives the robot pushes to these. */
export const modeSwitch = latest<Mode>("follow");
export const pointer = latest<Point>({ x: 0, y: 0 });

const operator = input({
  name: "operator",
  requires: [modeSwitch.as("modeSwitch"), pointer.as("pointer")],
  estimates: [mode, destination],
  read: ({ modeSwitch, pointer }) => ({ mode: modeSwitch.value, destination: pointer.value }),
});

// The prefix turns the wheel's "target", "encoder" and "power" into "left/target" and so on.
const leftWheel = instance(wheel, { prefix: "left/" });
const rightWheel = instance(wheel, { prefix: "right/" });

export default model([operator, body, every(10, planner), driver, leftWheel, rightWheel], { periodMs: 20 });
